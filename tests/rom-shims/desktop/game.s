| A shareware game: it asks to be registered, and then has a File menu and a Fire button. New Game plays the A at 440 Hz
| for half a second, and Fire the one above. In the variant it asks for nothing, and watches low memory for the space bar.

        .include "mac.i"
        variant watchesLowMemory

        .equ    thePort, -4
        .equ    event, -224
        .equ    where, event + 10
        .equ    found, -232
        .equ    KeyMap, 0x174

        resource "ALRT", 128
        .word   80, 100, 180, 400, 128, 0x4444

        resource "DITL", 128
        .word   2
        .word   0, 0, 70, 200, 90, 280
        .byte   4
        pstring "Register\311"
        .even
        .word   0, 0, 70, 100, 90, 180
        .byte   4
        pstring "Not Yet"
        .even
        .word   0, 0, 10, 10, 60, 280
        .byte   8 + 128
        pstring "Please pay for ^0."

        resource "MBAR", 128
        .word   1, 128

        resource "MENU", 128
        .word   128, 0, 0, 0, 0, 0xFFFF, 0xFFF3
        pstring "File"
        pstring "New Game\311"
        .byte   0, 'N, 0, 0
        pstring "Pause"
        .byte   0, 0, 0, 0
        pstring "-"
        .byte   0, 0, 0, 0
        pstring "Quit"
        .byte   0, 'Q, 0, 0
        .byte   0

        resource "WIND", 128
        .word   50, 20, 300, 420, 0, TRUE, FALSE, 0, 0
        pstring "Game"

        resource "CNTL", 128
        .word   10, 10, 30, 90, 0, TRUE, 1, 0, 0, 0, 0
        pstring "Fire"

        resource "snd ", 69
        .word   1, 1, 1, 0, 0, 1, 40, 1000, 0xFF00, 69
        resource "snd ", 81
        .word   1, 1, 1, 0, 0, 1, 40, 1000, 0xFF00, 81

        application 256
        .if     watchesLowMemory
watch:  btst    #1,KeyMap + 6           | key $31
        beq.s   watch
        moveq   #69,d0
        bsr     play
        _ExitToShell
        .endif

        pea     thePort(a5)
        .word   0xA86E, 0xA912, 0xA930  | InitGraf, InitWindows, InitMenus
        clr.l   -(sp)
        .word   0xA97B                  | InitDialogs
        pea     name(pc)
        clr.l   -(sp)
        clr.l   -(sp)
        clr.l   -(sp)
        .word   0xA98B                  | ParamText
        clr.w   -(sp)
        move.w  #128,-(sp)
        clr.l   -(sp)
        .word   0xA985                  | Alert
        cmpi.w  #2,(sp)+
        bne     quit

        clr.l   -(sp)
        move.w  #128,-(sp)
        .word   0xA9C0, 0xA93C          | GetNewMBar, SetMenuBar
        clr.l   -(sp)
        move.w  #128,-(sp)
        clr.l   -(sp)
        move.w  #128,-(sp)
        clr.l   -(sp)
        pea     -1
        .word   0xA9BD                  | GetNewWindow
        move.l  (sp),-(sp)
        .word   0xA873, 0xA9BE          | SetPort, GetNewControl
        addq.l  #4,sp

next:   clr.w   -(sp)
        move.w  #0x000A,-(sp)           | mouse-down and key-down
        pea     event(a5)
        .word   0xA970                  | GetNextEvent
        tst.b   (sp)+
        beq.s   next
        cmpi.w  #1,event(a5)
        beq.s   click
        btst    #0,event + 14(a5)       | cmdKey
        beq.s   next
        clr.l   -(sp)
        move.w  event + 4(a5),-(sp)
        .word   0xA93E                  | MenuKey
        bra.s   chosen

click:  clr.w   -(sp)
        move.l  where(a5),-(sp)
        pea     found(a5)
        .word   0xA92C                  | FindWindow
        move.w  (sp)+,d0
        cmpi.w  #3,d0
        beq.s   content
        subq.w  #1,d0
        bne.s   next
        clr.l   -(sp)
        move.l  where(a5),-(sp)
        .word   0xA93D                  | MenuSelect
chosen: move.l  (sp)+,d1
        cmpi.l  #0x800004,d1
        beq.s   quit
        moveq   #69,d0
        cmpi.l  #0x800001,d1
        bne.s   next
        bsr.s   play
        bra.s   next

content:
        pea     where(a5)
        .word   0xA871                  | GlobalToLocal
        clr.w   -(sp)
        move.l  where(a5),-(sp)
        move.l  found(a5),-(sp)
        pea     found(a5)
        .word   0xA96C                  | FindControl
        tst.w   (sp)+
        beq     next
        clr.w   -(sp)
        move.l  found(a5),-(sp)
        move.l  where(a5),-(sp)
        clr.l   -(sp)
        .word   0xA968                  | TrackControl
        moveq   #81,d0
        tst.w   (sp)+
        beq     next
        bsr.s   play
        bra     next

quit:   _ExitToShell

play:   clr.w   -(sp)
        clr.l   -(sp)
        clr.l   -(sp)
        move.l  #0x736E6420,-(sp)       | 'snd '
        move.w  d0,-(sp)
        _GetResource
        move.w  #FALSE,-(sp)
        _SndPlay
        addq.l  #2,sp
        rts

name:   pstring "Game"
