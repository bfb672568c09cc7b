| 10 cycles in the main buffer and 15 in the alternate one. PA3 chooses the alternate from frame 60 to frame 120.
| The SE has no alternate buffer, and plays the main one throughout.
        .set    PLUS, 1
        .include "mac.inc"
        BOOT
        CYCLES  ALTBUF, 15
        CYCLES  SNDBUF, 10
        move.b  #PORTA+7,ORA(a5)
        ON_VBL  vbl
        FRAMES  1
        move.b  #0x07,ORB(a5)
        FRAMES  59
        bclr    #3,ORA(a5)
        FRAMES  60
        bset    #3,ORA(a5)
        IDLE

vbl:    move.b  #I_VBL,IFR(a5)
        rte

sine:   SINE    .byte, 256, 100, 128
