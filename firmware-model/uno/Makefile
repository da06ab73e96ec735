# Builds the Uno's image with Debian's gcc-avr and avr-libc. `make OUT=folder` leaves the shipped one alone.
OUT ?= .
CFLAGS = -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -O2 -flto -Wall -Wextra -Werror

$(OUT)/txbench-uno.hex: $(wildcard *.c *.h) Makefile
	avr-gcc $(CFLAGS) -o $(OUT)/txbench-uno.elf $(sort $(wildcard *.c))
	avr-objcopy -O ihex -j .text -j .data $(OUT)/txbench-uno.elf $@
	rm $(OUT)/txbench-uno.elf
