| Makes the assembler's output a resource file, so that no other tool is needed.
|
|       resource "snth", 256, "Echo"    starts a resource, which lasts until the next one or the end of the source
|       application 64                  starts the code of an application that has 64 bytes of globals below A5
|
| The parts of the file are subsections, which the assembler joins in numerical order.

        .equ    resSysHeap, 0x40
        .equ    resPurgeable, 0x20
        .equ    resLocked, 0x10
        .equ    resPreload, 0x04

        .equ    .LDATA, 2               | two for each resource: its bytes, then the label at their end
        .equ    .LMAP, 4000
        .equ    .LREFERENCES, 4002      | two for each type, likewise
        .equ    .LNAMES, 8000

        .set    .Lresources, 0
        .set    .Ltypes, 0

        .macro  .LresourceFileFrame
        .text   0
.Lfile: .long   .Ldata - .Lfile, .Lmap - .Lfile, .Lmap - .Ldata, .Lend - .Lmap
        .space  240
.Ldata:
        .text   .LMAP
.Lmap:  .space  24
        .word   .LtypeList - .Lmap, .Lnames - .Lmap
.LtypeList:
        .word   (.LtypeListEnd - .LtypeList - 2) / 8 - 1
        .text   .LMAP + 1
.LtypeListEnd:
        .text   .LNAMES
.Lnames:
        .text   .LNAMES + 1
.Lend:
        .endm

        .macro  .LresourceType type
        .set    ".Lreferences \type", .LREFERENCES + 2 * .Ltypes
        .set    .Ltypes, .Ltypes + 1
        .text   .LMAP
        .ascii  "\type"
        .word   (.Llast\@ - .Lfirst\@) / 12 - 1, .Lfirst\@ - .LtypeList
        .text   ".Lreferences \type"
.Lfirst\@:
        .text   ".Lreferences \type" + 1
.Llast\@:
        .endm

        .macro  resource type, id, name="", attributes=0
        .if     .Lresources == 0
        .LresourceFileFrame
        .endif
        .ifndef ".Lreferences \type"
        .LresourceType "\type"
        .endif

        .text   ".Lreferences \type"
        .word   \id
        .ifc    "\name", ""
        .word   -1
        .else
        .word   .Lname\@ - .Lnames
        .endif
        .long   (\attributes) * 0x1000000 + (.Lstart\@ - .Ldata), 0
        .ifnc   "\name", ""
        .text   .LNAMES
.Lname\@:
        pstring "\name"
        .endif

        .text   .LDATA + 2 * .Lresources + 1
.Lstop\@:
        .even
        .text   .LDATA + 2 * .Lresources
.Lstart\@:
        .long   .Lstop\@ - .Lstart\@ - 4
        .set    .Lresources, .Lresources + 1
        .endm

        .macro  application globalBytes=0
        resource "CODE", 0, "", resPurgeable
        .long   32 + 8, \globalBytes    | bytes above and below A5
        .long   8, 32                   | the jump table's length, and its offset from A5
        .word   0, 0x3F3C, 1, 0xA9F0    | its one entry: offset 0; MOVE.W #1,-(SP); _LoadSeg
        resource "CODE", 1, "Main", resLocked + resPreload
        .word   0, 1                    | the segment's first jump table entry, and how many it has
        .endm
