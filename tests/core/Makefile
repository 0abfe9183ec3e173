# Run from the root of the checkout by .ci/sanitize.sh, which sets OUT, EIGEN
# and SANITIZE. NDEBUG is left undefined so that Eigen checks sizes and indices.
FOLDERS = src/numeric src/counts src/survey src/mixture tests/core
OBJECTS = $(patsubst %.cpp,$(OUT)/%.o,$(wildcard $(FOLDERS:=/*.cpp)))
FLAGS = -std=c++17 -O1 -g1 -pthread -fno-omit-frame-pointer \
	-fsanitize=$(SANITIZE) -fno-sanitize-recover=all

$(OUT)/core-tests: $(OBJECTS)
	$(CXX) $(FLAGS) $^ -o $@

# The tests' own code gains nothing from optimising but a slower build.
$(OUT)/tests/%.o: FLAGS += -O0

$(OUT)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) -Isrc -isystem $(EIGEN) -c $< -o $@
