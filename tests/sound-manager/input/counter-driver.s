| The least that is a sound input driver, with no hardware: sample n is n * 5 modulo 256, a sawtooth of 434.66 Hz.
| It makes 370 samples in each VBL task, knows nothing of continuous recording, and forgets its Read only after IODone.
| The variant `synchronous` makes them all inside Prime, watching Ticks, and sets ioActCount only at the end.

        .include "mac.i"
        .include "sound-input.i"
        variant synchronous

        resource "DRVR", 41, ".Counter"
header: .word   dReadEnable + dCtlEnable + dStatEnable + dNeedLock, 0, 0, 0
        .word   Open - header, Prime - header, Control - header, Status - header, Close - header
        pstring ".Counter"
        .even

task:   .long   0
        .word   vType
        .long   0
        .word   1, 0
dce:    .long   0
request: .long  0
made:   .long   0
sample: .word   0

Open:   lea     dce(pc),a0
        move.l  a1,(a0)
        clr.w   -(sp)
        move.w  dCtlRefNum(a1),-(sp)
        pea     name(pc)
        _SPBSignInDevice
        addq.l  #2,sp
        .if     !synchronous
        lea     task(pc),a0
        lea     tick(pc),a1
        move.l  a1,vblAddr(a0)
        _VInstall
        .endif
Close:  moveq   #noErr,d0
        rts

Prime:  lea     request(pc),a1
        move.l  a0,(a1)+
        clr.l   (a1)
        .if     synchronous
1:      move.l  Ticks,d0
2:      cmp.l   Ticks,d0
        beq.s   2b
        bsr.s   make
        move.l  request(pc),d0
        bne.s   1b
        .endif
        moveq   #noErr,d0
        rts

tick:   move.w  #1,vblCount(a0)
make:   move.l  request(pc),d0
        beq.s   3f
        movem.l a2-a3,-(sp)
        movea.l d0,a0
        lea     made(pc),a2
        movea.l ioBuffer(a0),a3
        move.w  #samplesPerFrame-1,d1
1:      move.l  (a2),d0
        move.b  4(a2),(a3,d0.l)
        addq.b  #5,4(a2)
        addq.l  #1,d0
        move.l  d0,(a2)
        cmp.l   ioReqCount(a0),d0
        dbeq    d1,1b
        movem.l (sp)+,a2-a3
        beq.s   2f
        .if     !synchronous
        move.l  d0,ioActCount(a0)
        .endif
        rts
2:      move.l  d0,ioActCount(a0)
        movea.l dce(pc),a1
        moveq   #noErr,d0
        movea.l JIODone,a0
        jsr     (a0)
forget: lea     request(pc),a0
        clr.l   (a0)
3:      moveq   #noErr,d0
        rts

Control:
        cmpi.w  #killCode,csCode(a0)
        beq.s   forget
        moveq   #noErr,d0
        rts

Status: lea     replies-12(pc),a1
1:      lea     12(a1),a1
        move.l  (a1),d0
        beq.s   2f
        cmp.l   csParam(a0),d0
        bne.s   1b
        move.l  4(a1),csParam(a0)
        move.l  8(a1),csData(a0)
        moveq   #noErr,d0
        rts
2:      move.l  #siUnknownInfoType,d0
        rts

        .macro  reply code, length, value
        .ascii  "\code"
        .long   \length, \value << (32 - 8 * \length)
        .endm

replies:
        reply   asyn, 2, (1-synchronous)
        reply   chan, 2, 1
        reply   cmfa, 2, 1
        reply   comp, 4, siNotCompressed
        reply   dbin, 4, samplesPerFrame
        reply   srat, 4, rate22khz
        reply   ssiz, 2, 8
        reply   twos, 2, 0
        .long   0

name:   pstring "Counter"
