| 440 Hz through FIFO A on the left and 660 Hz through FIFO B on the right. RESULT+0: refills.
        .include "mac.inc"
        STEP    LEFT, 440, 32
        STEP    RIGHT, 660, 32
        BOOT
        lea     sine(pc),a1
        moveq   #0,d1                   | phases
        moveq   #0,d2
        ASC_ON  1, 2
        bsr.s   block
        bsr.s   block
        move.l  #refill,LEVEL2
        FIFO_ACK
        move.b  #0x80+I_ASC,V2IER
        MASK    0
        IDLE

refill: btst    #2,STATUS(a4)           | B's bit: the Sonora has no other
        beq.s   1f
        bsr.s   block
        addq.l  #1,RESULT
1:      FIFO_ACK
        rte

block:  move.w  #BLOCK-1,d3
1:      bfextu  d1{0:8},d0
        bfextu  d2{0:8},d4
        move.b  (a1,d0.w),(a4)
        move.b  (a1,d4.w),FIFOB(a4)
        add.l   #LEFT,d1
        add.l   #RIGHT,d2
        dbra    d3,1b
        rts

sine:   SINE    .byte, 256, 100, 128
