# The firmware and its simulator under AddressSanitizer and UBSan, with the board's unsigned char.
ROOT := ../..
OUT := $(ROOT)/build/sanitized
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
CXXFLAGS := -std=c++14 -O1 -g1 -funsigned-char -ffp-contract=off -fno-exceptions $(SANITIZERS) \
            -D_GLIBCXX_ASSERTIONS -I$(ROOT)/firmware

FOLDERS := core drivers app boards/sim
SOURCES := $(shell cd $(ROOT) && find $(FOLDERS:%=firmware/%) -name '*.cpp' ! -name main.cpp)
OBJECTS := $(SOURCES:%.cpp=$(OUT)/%.o)
REMOTE := $(OUT)/tests/firmware/remote.o
LOG_RIG := $(OUT)/tests/firmware/log_rig.o
NATIVE := $(OUT)/firmware/boards/sim/main.o

PROGRAMS := $(OUT)/remote $(OUT)/log_rig $(OUT)/native

all: $(PROGRAMS)

$(OUT)/remote: $(REMOTE)
$(OUT)/log_rig: $(LOG_RIG)
$(OUT)/native: $(NATIVE)
$(PROGRAMS): $(OBJECTS)
	g++ $(SANITIZERS) $^ -o $@

$(OUT)/%.o: $(ROOT)/%.cpp Makefile
	mkdir -p $(@D)
	g++ $(CXXFLAGS) -MMD -MP -c $< -o $@

-include $(patsubst %.o,%.d,$(OBJECTS) $(REMOTE) $(LOG_RIG) $(NATIVE))
