# The runtime's objects and its static library. Each kernels.c is compiled once for every
# instruction set of the target.

runtime: $(BUILD)/libknead.a $(BUILD)/libknead.so.1

MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
on_x86 = $(if $(filter x86_64%,$(MACHINE)),$(1))
ISAS = scalar $(call on_x86,sse2 avx2 avx512) $(if $(filter aarch64% arm64%,$(MACHINE)),simd128)
avx2_FLAGS = -mavx2
avx512_FLAGS = -mavx512f
for_isa = $($(1)_FLAGS) -DKN_BACKEND='"simd/$(1).h"'

RUNTIME_OBJECTS := $(foreach object,$(call objects,runtime/src), \
	$(if $(filter %/kernels.o,$(object)),$(ISAS:%=$(basename $(object))-%.o),$(object)))

$(BUILD)/libknead.a: $(RUNTIME_OBJECTS)

compile_runtime = $(CC) -std=c11 -fPIC -fvisibility=hidden $(RUNTIME_SOURCE_FLAGS) $(COMMON) $(1) -c $< -o $@

$(BUILD)/runtime/%.o: runtime/%.c | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(call say,CC,$<)$(call compile_runtime)

define kernel_rule
$$(BUILD)/runtime/%/kernels-$(1).o: runtime/%/kernels.c | $$(AFTER_SETUP)
	@mkdir -p $$(@D)
	$$(call say,CC,$$< for $(1))$$(call compile_runtime,$$(call for_isa,$(1)))
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))
