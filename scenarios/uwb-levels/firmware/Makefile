# Needs Debian's gcc-avr and avr-libc. The images are committed, so the scenarios need no compiler.
OUT ?= .
single_FRAMES = 1
paired_FRAMES = 2

all: $(OUT)/single.hex $(OUT)/paired.hex

$(OUT)/%.hex: tag.c Makefile
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -Wall -Werror -DFRAMES=$($*_FRAMES) -o $@.elf $<
	avr-objcopy -O ihex $@.elf $@
	rm $@.elf
