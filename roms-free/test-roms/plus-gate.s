| A sine of 10 cycles per buffer, gated through PB7 for 36 frames at a time: open, closed by a 1, open,
| closed by making the pin an input, open.
        .set    PLUS, 1
        .include "mac.inc"
        BOOT
        CYCLES  SNDBUF, 10
        move.b  #PORTA+7,ORA(a5)
        ON_VBL  vbl
        FRAMES  1
        move.b  #0x07,ORB(a5)
        FRAMES  35
        move.b  #0x87,ORB(a5)
        FRAMES  36
        move.b  #0x07,ORB(a5)
        FRAMES  36
        move.b  #0x07,DDRB(a5)          | an undriven pin is high
        FRAMES  36
        move.b  #0x87,DDRB(a5)
        IDLE

vbl:    move.b  #I_VBL,IFR(a5)
        rte

sine:   SINE    .byte, 256, 100, 128
