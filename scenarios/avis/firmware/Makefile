# Needs Debian's gcc-avr and avr-libc. The images are committed, so the scenarios need no compiler.
OUT ?= .
IMAGES = sound lingering self-testing too-fast too-slow

lingering_FLAGS = -DLINGER_MS=80
self-testing_FLAGS = -DSELF_TEST_US=50
too-fast_FLAGS = -DSWEEP_CYCLES=319
too-slow_FLAGS = -DSWEEP_CYCLES=4001

all: $(IMAGES:%=$(OUT)/%.hex)

$(OUT)/%.hex: reader.c Makefile
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -Wall -Werror $($*_FLAGS) -o $@.elf $<
	avr-objcopy -O ihex $@.elf $@
	rm $@.elf
