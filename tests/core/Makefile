# Run from the root of the checkout by build_core() in .ci/common.sh, which sets
# OUT and EIGEN; a step adds CXX and the flags EXTRA. NDEBUG is left undefined so
# that Eigen checks sizes and indices.
SOURCES = $(filter-out %_bindings.cpp,$(wildcard src/unit_*.cpp tests/core/*.cpp))
OBJECTS = $(patsubst %.cpp,$(OUT)/%.o,$(SOURCES))
FLAGS = -std=c++17 -pthread $(EXTRA)

$(OUT)/core-tests: $(OBJECTS)
	$(CXX) $(FLAGS) $^ -o $@

# The tests' own code gains nothing from optimising but a slower build.
$(OUT)/tests/%.o: FLAGS += -O0 -w

$(OUT)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) -Isrc -isystem $(EIGEN) -c $< -o $@
