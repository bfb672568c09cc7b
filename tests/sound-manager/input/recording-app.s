| Records 3000 bytes asynchronously, with an interrupt routine that sets the low bit of every sample and a completion
| routine that raises a flag, and plays them. It draws "ok", or nothing if any call fails.

        .include "mac.i"

        .equ    BYTES, 3000
        .equ    HEADER, 42
        defselector _SPBOpenDevice, 0xA800, 0x05180014
        defselector _SPBCloseDevice, 0xA800, 0x021C0014
        defselector _SPBRecord, 0xA800, 0x03200014
        defselector _SetupSndHeader, 0xA800, 0x0D480014

        record  -42
        field   spb, 4
        field   spbCount, 4
        field   spbMilliseconds, 4
        field   spbBufferLength, 4
        field   spbBufferPtr, 4
        field   spbCompletion, 4
        field   spbInterrupt, 4
        field   spbUserLong, 4
        field   spbError, 2
        field   spbUnused, 4
        field   headerLen, 2
        field   done, 2

        application 42

        move.l  #HEADER+BYTES,d0
        _NewHandle
        movea.l a0,a4
        _HLock
        clr.w   -(sp)
        clr.l   -(sp)
        move.w  #1,-(sp)
        pea     spb(a5)
        _SPBOpenDevice
        move.w  (sp)+,d7

        lea     spbCount(a5),a0
        move.l  #BYTES,(a0)+
        clr.l   (a0)+
        move.l  #BYTES,(a0)+
        move.l  (a4),(a0)
        addi.l  #HEADER,(a0)+
        lea     completion(pc),a1
        move.l  a1,(a0)+
        lea     interrupt(pc),a1
        move.l  a1,(a0)+
        move.l  a5,(a0)+
        clr.w   done(a5)
        clr.w   -(sp)
        pea     spb(a5)
        move.w  #TRUE,-(sp)
        _SPBRecord
        or.w    (sp)+,d7
        bne.s   2f
1:      tst.w   done(a5)
        beq.s   1b
        or.w    spbError(a5),d7

        clr.w   -(sp)
        move.l  a4,-(sp)
        move.w  #1,-(sp)
        move.l  #rate22khz,-(sp)
        move.w  #8,-(sp)
        move.l  #0x4E4F4E45,-(sp)       | 'NONE'
        move.w  #60,-(sp)
        move.l  spbCount(a5),-(sp)
        pea     headerLen(a5)
        _SetupSndHeader
        or.w    (sp),d7
        move.l  spb(a5),-(sp)
        _SPBCloseDevice
        or.w    (sp),d7
        clr.l   -(sp)
        move.l  a4,-(sp)
        move.w  #FALSE,-(sp)
        _SndPlay
        or.w    (sp)+,d7
        bne.s   2f
        pea     ok(pc)
        _DrawString
2:      _ExitToShell

completion:
        movea.l 4(sp),a0
        movea.l spbUserLong-spb(a0),a0
        st      done(a0)
        return  4

interrupt:
        movem.l d1/a1,-(sp)
1:      bset    #0,(a1)+
        subq.l  #1,d1
        bne.s   1b
        movem.l (sp)+,d1/a1
        rts

ok:     pstring "ok"
