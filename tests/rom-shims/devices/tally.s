| A driver that adds up the first word of each Control call, and gives the sum to a Status call.
| A Write stays in progress until the next immediate Control call.

        .include "mac.i"

        resource "DRVR", 40, ".Tally", resSysHeap
header: .word   dWritEnable + dCtlEnable + dStatEnable + dNeedLock, 0, 0, 0
        .word   open - header, prime - header, doControl - header, doStatus - header, close - header
        pstring ".Tally"
        .even

open:   move.l  #100,dCtlStorage(a1)
close:
prime:  moveq   #noErr,d0
        rts

doControl:
        cmpi.w  #killCode,csCode(a0)
        beq.s   close
        move.w  csParam(a0),d0
        add.w   d0,dCtlStorage+2(a1)
        moveq   #noErr,d0
        btst    #noQueueBit-8,ioTrap(a0)
        beq.s   finish
        tst.l   dCtlQHead(a1)
        bne.s   finish                  | ends the Write
        rts

doStatus:
        move.l  dCtlStorage(a1),csParam(a0)
        moveq   #noErr,d0
finish: move.l  JIODone,-(sp)
        rts
