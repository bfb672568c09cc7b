# Needs Debian's gcc-m68k-linux-gnu. Every .c file here is compiled in.
CC = m68k-linux-gnu-gcc
CFLAGS = -O2 -g -Wall -Wextra -Wno-unused-parameter

# 68000 instructions, PC-relative addresses, no libc. A5 is the application's, and low memory is real.
TARGET = -std=gnu11 -m68000 -mpcrel -ffreestanding -ffixed-a5 -fno-strict-aliasing -fno-delete-null-pointer-checks \
  -Wno-array-bounds -Wno-multichar -Werror=incompatible-pointer-types -Werror=implicit-function-declaration
# This GCC ignores -mstrict-align, and would join bytes into words at odd addresses, which crashes a 68000.
# No option stops it for a local array or struct of bytes that is initialized or assigned: declare that _Alignas(2).
TARGET += -fno-store-merging -fno-expensive-optimizations -fno-tree-vectorize
LINK = -nostdlib -static -ffunction-sections -fdata-sections \
  -Wl,-T,resource.ld,-Map,@KIND@.map,--gc-sections,--build-id=none,-z,noexecstack,--no-warn-rwx-segments

@KIND@.elf: $(wildcard *.c *.h) resource.ld Makefile
	$(CC) $(TARGET) $(CFLAGS) $(LINK) $(filter %.c,$^) -o $@

clean:
	rm -f @KIND@.elf @KIND@.map

.PHONY: clean
