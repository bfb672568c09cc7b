| The FIFO's status bits and interrupt, in stereo where the chip has it. Longs from RESULT:
|  +0 the version                       +4 status when idle
|  +8 status when full                 +12 status 5 ms later
| +16 status when "half" first shows   +20 status once it has run empty
| +24 status after filling and draining, with no read between
| +28 interrupts while a full FIFO drains    +32 interrupts while idle (both stop at 100)
        .include "mac.inc"
        .set    FLOOD, 100
        BOOT
        lea     RESULT,a3
        move.l  #handler,LEVEL2
        ASC_ON  1, 2
        moveq   #0,d0
        move.b  VERSION(a4),d0
        move.l  d0,(a3)+
        tst.b   STATUS(a4)
        bsr     note

        bsr     fill
        moveq   #0,d0                   | a sample may leave between any one write and its read
        moveq   #7,d1
1:      bsr     put
        or.b    STATUS(a4),d0
        dbra    d1,1b
        move.l  d0,(a3)+
        WAIT    5
        bsr     note
        move.w  #30000,d1               | a chip that never shows it must not hang the program
1:      move.b  STATUS(a4),d0
        moveq   #5,d2
        and.b   d0,d2
        dbne    d1,1b
        move.l  d0,(a3)+
        WAIT    60
        bsr     note

        bsr     fill
        WAIT    60
        bsr     note

        bsr     fill
        tst.b   STATUS(a4)
        bsr     count
        bsr     count
        move.l  #1,(a3)                 | +36: 1 when done
1:      stop    #0x2700
        bra.s   1b

note:   moveq   #0,d0
        move.b  STATUS(a4),d0
        move.l  d0,(a3)+
        rts

put:    move.b  #0x80,(a4)
        move.b  #0x80,FIFOB(a4)
        rts

| Overfills, and forgets any event on the way up through the middle.
fill:   move.w  #799,d1
1:      bsr.s   put
        dbra    d1,1b
        tst.b   STATUS(a4)
        move.w  #699,d1
1:      bsr.s   put
        dbra    d1,1b
        rts

count:  moveq   #0,d7
        move.b  #I_ASC,V2IFR
        move.b  #0x80+I_ASC,V2IER
        MASK    0
        move.w  #0x2000,sr
        WAIT    80
        move.w  #0x2700,sr
        MASK    1
        move.l  d7,(a3)+
        rts

handler:
        move.b  #I_ASC,V2IFR
        tst.b   STATUS(a4)
        addq.l  #1,d7
        cmp.l   #FLOOD,d7
        bne.s   1f
        move.b  #I_ASC,V2IER
1:      rte
