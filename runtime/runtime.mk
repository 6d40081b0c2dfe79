# The runtime's objects and its static library.

runtime: $(BUILD)/libknead.a $(BUILD)/libknead.so.1

$(BUILD)/libknead.a: $(call objects,runtime/src)

on_x86 = $(if $(filter x86_64%,$(shell $(CC) -dumpmachine)),$(1))
$(BUILD)/runtime/src/isa/avx2.o: RUNTIME_FLAGS += $(call on_x86,-mavx2)
$(BUILD)/runtime/src/isa/avx512.o: RUNTIME_FLAGS += $(call on_x86,-mavx512f)

$(BUILD)/runtime/%.o: runtime/%.c | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(CC) -std=c11 -fPIC -fvisibility=hidden $(RUNTIME_FLAGS) $(COMMON) -c $< -o $@
