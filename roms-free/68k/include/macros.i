| Macros for constants, records and traps.

| The assembler has no four-character constants, so each character that a code may have gets a symbol.
        .macro  .Lcharacters first, text
        .set    .Lcode, \first
        .irpc   character, "\text"
        .set    ".Lcharacter \character", .Lcode
        .set    .Lcode, .Lcode + 1
        .endr
        .endm

        .Lcharacters 0x20, " !"
        .Lcharacters 0x23, "#$%&"
        .Lcharacters 0x28, "()*+,-./0123456789:"
        .Lcharacters 0x3C, "<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ"
        .Lcharacters 0x61, "abcdefghijklmnopqrstuvwxyz"

| ostype siSampleRate, "srat"
        .macro  ostype name, text
        .set    .Lcode, 0
        .irpc   character, "\text"
        .set    .Lcode, .Lcode * 256 + ".Lcharacter \character"
        .endr
        .set    \name, .Lcode
        .endm

| A length byte, then the text.
        .macro  pstring text
        .byte   .Lpstring\@ - . - 1
        .ascii  "\text"
.Lpstring\@:
        .endm

| A record's fields, in order. Sizes are in bytes; whatever is wider than one starts at an even offset.
        .macro  record origin=0
        .set    .Loffset, \origin
        .endm

        .macro  field name, size
        .if     \size > 1
        .set    .Loffset, (.Loffset + 1) & ~1
        .endif
        .set    \name, .Loffset
        .set    .Loffset, .Loffset + \size
        .endm

        .macro  endrecord size
        .set    \size, (.Loffset + 1) & ~1
        .endm

| Names a fault or option. The build makes one more image for each, in which the name is 1.
        .macro  variant name
        .ifndef \name
        .set    \name, 0
        .endif
        .endm

| Makes a macro of a trap. It takes the flag bits, as in `_NewPtr SYS+CLEAR`.
        .macro  deftrap name, word
        .macro  \name flags=0
        .word   \word + \flags
        .endm
        .endm

| The same for one of the routines that share a trap and are told apart by D0.
        .macro  defselector name, word, selector
        .macro  \name
        move.l  #\selector,d0
        .word   \word
        .endm
        .endm

| Returns from a Pascal routine. A0 is lost, as the convention allows.
        .macro  return argumentBytes
        movea.l (sp)+,a0
        .if     \argumentBytes > 8
        lea     \argumentBytes(sp),sp
        .elseif \argumentBytes > 0
        addq.l  #\argumentBytes,sp
        .endif
        jmp     (a0)
        .endm
