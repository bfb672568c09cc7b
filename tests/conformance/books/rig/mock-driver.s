| A synchronous input driver that logs each request. A Read gives bytes of $55. Status answers what the manager needs to
| know, and two private selectors: PRIV in csParam, and LONG straight into the caller's buffer.

        .include "mac.i"
        .include "sound-input.i"

        .equ    MOST_ENTRIES, 60

        resource "DRVR", 48, ".Mock"
header: .word   dReadEnable + dCtlEnable + dStatEnable + dNeedLock, 0, 0, 0
        .word   Done - header, Prime - header, Control - header, Status - header, Done - header
        pstring ".Mock"
        .even

Control: bsr.s  note
Done:   moveq   #noErr,d0
        rts

| An entry is ioTrap, csCode, and the three longs from csParam on: in a Read, the last two are ioBuffer and ioReqCount.
note:   move.l  a2,-(sp)
        lea     log(pc),a2
        move.w  (a2),d0
        cmp.w   #MOST_ENTRIES,d0
        bge.s   1f
        addq.w  #1,(a2)+
        lsl.w   #4,d0
        adda.w  d0,a2
        move.w  ioTrap(a0),(a2)+
        move.w  csCode(a0),(a2)+
        move.l  csParam(a0),(a2)+
        move.l  ioBuffer(a0),(a2)+
        move.l  ioReqCount(a0),(a2)+
1:      movea.l (sp)+,a2
        rts

Prime:  bsr.s   note
        move.l  a2,-(sp)
        movea.l ioBuffer(a0),a2
        move.l  ioReqCount(a0),d0
        move.l  d0,ioActCount(a0)
        bra.s   2f
1:      move.b  #0x55,(a2)+
2:      subq.l  #1,d0
        bpl.s   1b
        movea.l (sp)+,a2
        moveq   #noErr,d0
        move.l  JIODone,-(sp)
        rts

Status: bsr.s   note
        lea     replies-12(pc),a1
1:      lea     12(a1),a1
        move.l  (a1),d0
        beq.s   3f
        cmp.l   csParam(a0),d0
        bne.s   1b
        move.l  8(a1),d0
        move.l  4(a1),csParam(a0)
        beq.s   2f
        move.l  d0,csData(a0)
        bra     Done
2:      movea.l csData(a0),a1           | 24 bytes, of which the first and the last long are filled
        move.l  d0,(a1)
        move.l  d0,20(a1)
        bra     Done
3:      move.l  #siUnknownInfoType,d0
        rts

        .macro  reply code, length, value
        .ascii  "\code"
        .long   \length, \value
        .endm

replies:
        reply   asyn, 2, 0
        reply   chan, 2, 1<<16
        reply   cmfa, 2, 1<<16
        reply   ssiz, 2, 8<<16
        reply   srat, 4, rate22khz
        reply   comp, 4, siNotCompressed
        reply   PRIV, 4, 0x12345678
        reply   LONG, 0, 0xCAFEF00D
        .long   0

| The count of entries. They follow it, in room that the installer leaves.
log:    .word   0
