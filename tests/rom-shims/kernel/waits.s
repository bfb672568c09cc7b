| Applications that wait in each of the ways that the kernel can be cut in. The plain one does all of them in turn.

        .include "mac.i"

        variant delays
        variant playsTwice
        variant leavesGrowZone
        variant leavesCallback
        variant quitsInSound

        deftrap _SetGrowZone, 0xA04B
        deftrap _WaitNextEvent, 0xA860

        .equ    GLOBALS, 128
        record  -GLOBALS
        field   landing, 4              | the stack pointer that `leave` goes back to
        field   channel, 4
        field   event, 16
        field   task, VBLTask.size

        application GLOBALS

        .macro  say text
        pea     .Ltext\@(pc)
        _DrawString
        bra.s   .Lon\@
.Ltext\@: pstring "\text"
        .even
.Lon\@:
        .endm

        .macro  delay ticks
        movea.w #\ticks,a0
        _Delay
        .endm

        .if     delays
        delay   600

        .elseif playsTwice
        bsr     play
        bsr     play
        bne.s   1f
        say     "both"
1:

        .elseif leavesGrowZone
        move.l  sp,landing(a5)
        lea     leave(pc),a0
        bsr     exhaust
        _ExitToShell
landed: delay   1
        move.w  #20-1,d3                | longer than any call may take
1:      move.l  Ticks,d4
        addi.l  #20,d4
2:      cmp.l   Ticks,d4
        bhi.s   2b
        dbra    d3,1b
        say     "landed"

        .elseif leavesCallback + quitsInSound
        move.l  sp,landing(a5)
        lea     task(a5),a0
        move.w  #vType,qType(a0)
        lea     leave(pc),a1
        move.l  a1,vblAddr(a0)
        move.w  #2,vblCount(a0)
        _VInstall
        bsr     play
        _ExitToShell
landed: move.w  #0x2000,sr
        .if     quitsInSound
        _ExitToShell
        .endif
        bsr     play
        bne.s   1f
        say     "landed"
1:

        .else
        bsr     play
        delay   2
        move.w  #3,-(sp)
        _SysBeep
        move.l  #100000,d0
        _NewPtr CLEAR
        lea     50000-0x8000(a0),a1
        move.l  #50000,d0
        _BlockMove
        lea     dawdle(pc),a0
        bsr     exhaust
        subq.l  #2,sp
        move.w  #-1,-(sp)
        pea     event(a5)
        pea     2
        clr.l   -(sp)
        _WaitNextEvent
        addq.l  #2,sp
        move.w  #5000,d0
1:      mulu    d0,d1
        dbra    d0,1b
        bsr     play
        .endif
        _ExitToShell

| Plays synchronously, on a channel of the Sound Manager's own. Sets Z for noErr.
play:   lea     sound(pc),a0
        moveq   #soundEnd-sound,d0
        .word   0xA9E3                  | _PtrToHand
        subq.l  #2,sp
        clr.l   -(sp)
        move.l  a0,-(sp)
        move.w  #FALSE,-(sp)
        _SndPlay
        tst.w   (sp)+
        rts

| Asks for more than there is, with the grow-zone function in A0.
exhaust: _SetGrowZone
        move.l  #0x40000,d0
        _NewHandle
        beq.s   exhaust + 2
        rts

dawdle: delay   3
        clr.l   8(sp)
        return  4

        .if     leavesGrowZone + leavesCallback + quitsInSound
leave:  movea.l landing(a5),sp
        bra     landed
        .endif

sound:  .word   1, 1, squareWaveSynth
        .long   0
        .word   1, noteCmd, 200
        .long   69
soundEnd:
