| ii-fifo.s, but the 46th refill comes 200 ms late. The FIFO runs dry, and nothing says so.
| RESULT+0: refills; +4: the status after the wait.
        .set    MACII, 1
        .include "mac.inc"
        STEP    PITCH, 440, 32
        BOOT
        lea     sine(pc),a1
        moveq   #0,d1                   | phase
        ASC_ON  1, 0
        ON_FIFO refill
        IDLE

refill: btst    #0,STATUS(a4)
        beq     2f
        addq.l  #1,RESULT
        cmp.l   #46,RESULT
        bne.s   1f
        .rept   4
        WAIT    50
        .endr
        move.b  STATUS(a4),RESULT+7
        bsr.s   block                   | one block would end below half, and be the last
1:      bsr.s   block
2:      FIFO_ACK
        rte

block:  move.w  #BLOCK-1,d3
1:      bfextu  d1{0:8},d0
        move.b  (a1,d0.w),(a4)
        add.l   #PITCH,d1
        dbra    d3,1b
        rts

sine:   SINE    .byte, 256, 100, 128
