# Needs Debian's gcc-avr and avr-libc. The image is committed, so the scenarios need no compiler.
OUT ?= .

$(OUT)/jittery.hex: jittery.c Makefile
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -Wall -Werror -o $@.elf $<
	avr-objcopy -O ihex $@.elf $@
	rm $@.elf
