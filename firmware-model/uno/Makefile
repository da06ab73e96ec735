# Builds the Uno's image with Debian's gcc-avr and avr-libc.
CFLAGS = -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -O2 -flto -Wall -Wextra -Werror

txbench-uno.hex: $(wildcard *.c *.h) Makefile
	avr-gcc $(CFLAGS) -o txbench-uno.elf $(sort $(wildcard *.c))
	avr-objcopy -O ihex -j .text -j .data txbench-uno.elf $@
	rm txbench-uno.elf
