| A fixed sine of 10 cycles per buffer at volumes 0 to 7, 30 frames each; then PB7 mutes it.
| RESULT+0: steps completed (8).
        .set    PLUS, 1
        .include "mac.inc"
        BOOT
        SOUND_ON 0x80, 0
        CYCLES  SNDBUF, 10
        ON_VBL  vbl
        moveq   #PORTA,d2
step:   move.b  d2,ORA(a5)
        FRAMES  30
        addq.l  #1,RESULT
        addq.b  #1,d2
        cmp.b   #PORTA+8,d2
        bne.s   step
        move.b  #0x87,ORB(a5)
        IDLE

vbl:    move.b  #I_VBL,IFR(a5)
        rte

sine:   SINE    .byte, 256, 100, 128
