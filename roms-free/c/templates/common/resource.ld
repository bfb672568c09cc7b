/* A code resource: one block, entered at its first byte, that runs wherever it is loaded. Variables lie in it too. */
ENTRY(_start)

SECTIONS {
  /* Any address would do but 0, where the line numbers of discarded functions end up. */
  .text 0xF00000 : SUBALIGN(2) { KEEP(*(.entry)) *(.text .text.* .rodata .rodata.*) . = ALIGN(2); }
  /* With -mpcrel, GCC puts here all data that holds an address. */
  .pointers : { *(.data.rel .data.rel.* .got .got.* .init_array .fini_array) }
  .data : SUBALIGN(2) { *(.data .data.*) . = ALIGN(2); }
  .bss : SUBALIGN(2) { *(.bss .bss.* COMMON) . = ALIGN(2); }
  /DISCARD/ : { *(.comment .note .note.* .eh_frame) }
}

ASSERT(SIZEOF(.pointers) == 0,
  "a variable or table starts out holding an address, and nothing relocates a resource; assign it at run time. The map file names it under .pointers")
