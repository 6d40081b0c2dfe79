# `make manual-pictures` draws docs/pictures/manual. Each picture is of the last Lua snippet before the
# place where a page shows it, so the two cannot drift apart. SHOT_name has its options.

SHOT_sag = --size 480x170 --view 0,10 --steps 120
SHOT_beams = --size 320x220 --view 25,15 --steps 120
SHOT_volume = --size 480x170 --view 0,3 --steps 80
SHOT_muscle = --size 170x130 --view 0,10 --steps 90 --every 30 --show stretch
SHOT_reed = --size 130x150 --view 0,5 --steps 90 --every 30
SHOT_pile = --size 300x200 --view 20,25 --steps 30
SHOT_mattress = --size 320x200 --view 25,15 --steps 24
SHOT_grab = --size 180x140 --view 10,10 --steps 105 --every 35
SHOT_cut = --size 320x200 --view 15,30 --steps 28
SHOT_keys = --size 130x150 --view 15,10 --steps 60 --every 20
SHOT_trajectory = --size 180x140 --view 0,10 --steps 120 --every 40 --camera fixed
SHOT_head = --size 200x220 --steps 0
SHOT_head-cage = $(SHOT_head) --show cage
SHOT_mesh = --size 280x200 --view 55,12 --steps 0
SHOT_mesh-cage = $(SHOT_mesh) --show cage
SHOT_triangle = --size 240x200 --view 0,5 --steps 44
SHOT_presets = --size 480x200 --view 0,10 --steps 120 --every 3
SHOT_handles = --size 220x200 --view 0,10 --steps 120

MANUAL_PICTURES = $(addprefix docs/,$(shell grep -oh 'pictures/manual/[^"]*' docs/*.md))

.PHONY: manual-pictures
gallery manual-pictures: $(MANUAL_PICTURES)

docs/pictures/manual/%: $(BUILD)/knead always
	@mkdir -p $(@D) $(BUILD)/manual/$* && ln -sfn $(CURDIR)/scenes $(BUILD)/manual/$*/scenes
	@awk '/^```lua/ { text = ""; inside = 1; next } /^```/ { inside = 0 } inside { text = text $$0 "\n" } \
		index($$0, "manual/$*") { printf "%s", text; exit }' docs/*.md > $(BUILD)/manual/$*/scene.lua
	$(call say,DRAW)$< run $(BUILD)/manual/$*/scene.lua -o $@ $(SHOT_$(basename $*))
