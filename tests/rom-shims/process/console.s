| A console program in two segments. It sets up as applications do, draws when it is told to update,
| and quits at its third null event, leaving a VBL task and a trap patch behind.

        .include "mac.i"
        variant neverQuits

        deftrap _InitGraf, 0xA86E
        deftrap _InitFonts, 0xA8FE
        deftrap _InitWindows, 0xA912
        deftrap _InitMenus, 0xA930
        deftrap _TEInit, 0xA9CC
        deftrap _InitDialogs, 0xA97B
        deftrap _InitCursor, 0xA850
        deftrap _FlushEvents, 0xA032
        deftrap _NewMenu, 0xA931
        deftrap _AppendMenu, 0xA933
        deftrap _InsertMenu, 0xA935
        deftrap _DrawMenuBar, 0xA937
        deftrap _NewWindow, 0xA913
        deftrap _SetPort, 0xA873
        deftrap _MoveTo, 0xA893
        deftrap _DrawChar, 0xA883
        deftrap _Random, 0xA861
        deftrap _Pack7, 0xA9EE
        deftrap _WaitNextEvent, 0xA860
        deftrap _UnloadSeg, 0xA9F1
        deftrap _SetToolTrapAddress, 0xA647

        .equ    thePort, -4
        .equ    screenBounds, thePort - 116
        .equ    event, -224
        .equ    task, -240
        .equ    digits, -256
        .equ    printNumber, 32 + 8 + 2 | the second jump table entry

        resource "CODE", 0
        .long   32 + 16, 256, 16, 32
        .word   0, 0x3F3C, 1, 0xA9F0
        .word   0, 0x3F3C, 2, 0xA9F0

        resource "CODE", 1, "Main"
        .word   0, 1
        pea     thePort(a5)
        _InitGraf
        _InitFonts
        _InitWindows
        _InitMenus
        _TEInit
        clr.l   -(sp)
        _InitDialogs
        _InitCursor
        move.l  #0xFFFF,d0
        _FlushEvents

        subq.l  #4,sp
        move.w  #128,-(sp)
        pea     title(pc)
        _NewMenu
        move.l  (sp),-(sp)
        pea     title(pc)
        _AppendMenu
        clr.w   -(sp)
        _InsertMenu
        _DrawMenuBar

        subq.l  #4,sp
        clr.l   -(sp)
        pea     screenBounds(a5)
        pea     title(pc)
        move.w  #TRUE,-(sp)
        clr.w   -(sp)
        pea     -1
        move.w  #FALSE,-(sp)
        clr.l   -(sp)
        _NewWindow
        _SetPort

        lea     task(a5),a0
        move.w  #vType,qType(a0)
        _VInstall

        moveq   #20,d6                  | the baseline
        moveq   #3,d7                   | null events to go
        movea.l thePort(a5),a0
        move.w  22(a0),d0               | portRect.right
        jsr     printNumber(a5)
        pea     printNumber(a5)
        _UnloadSeg
        move.l  #0x7FFFFF,d0
        .word   0xA04D                  | PurgeMem
        subq.l  #2,sp
        _Random
        move.w  (sp)+,d0
        jsr     printNumber(a5)

next:   subq.l  #2,sp
        move.w  #-1,-(sp)
        pea     event(a5)
        pea     30
        clr.l   -(sp)
        _WaitNextEvent
        tst.b   (sp)+
        beq.s   null
        move.w  event(a5),d0
        jsr     printNumber(a5)
        bra.s   next
null:
        .if     neverQuits
        bra.s   next
        .endif
        subq.w  #1,d7
        bne.s   next

        move.w  #0xA975,d0
        lea     next(pc),a0
        _SetToolTrapAddress
        _ExitToShell

title:  pstring "Console"

        resource "CODE", 2, "Printing"
        .word   8, 1
        ext.l   d0
        lea     digits(a5),a0
        clr.w   -(sp)
        _Pack7
        move.w  #10,-(sp)
        move.w  d6,-(sp)
        _MoveTo
        addi.w  #16,d6
        move.w  #'#,-(sp)
        _DrawChar
        pea     digits(a5)
        _DrawString
        rts
