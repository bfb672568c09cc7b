| An application that makes its sound while it plays, through SndPlayDoubleBuffer (Sound Manager 2.0 and later).
| Sample n is (n * 4 OR n / 32) modulo 256, for n from 1 to 20,000: a buzz that climbs through its overtones.

        .include "mac.i"

        .equ    TOTAL_FRAMES, 20000
        .equ    BUFFER_FRAMES, 1536
        .equ    BUFFER_SIZE, dbSoundData+BUFFER_FRAMES

| The globals do not move, so they can hold all that is used at interrupt time.
        .equ    GLOBALS, 4+4+SndDoubleBufferHeader.size+SCStatus.size+2*BUFFER_SIZE
        record  -GLOBALS                | below A5
        field   channel, 4
        field   framesMade, 4
        field   header, SndDoubleBufferHeader.size
        field   channelStatus, SCStatus.size
        field   buffers, 2*BUFFER_SIZE

        application GLOBALS

        move.w  #SoundDispatch,d0       | System 6.0.2 lacks the trap
        _GetToolTrapAddress
        movea.l a0,a2
        move.w  #Unimplemented,d0
        _GetToolTrapAddress
        cmpa.l  a0,a2
        beq     tooOld

        clr.l   channel(a5)
        clr.l   framesMade(a5)
        subq.l  #2,sp
        pea     channel(a5)
        move.w  #sampledSynth,-(sp)
        move.l  #initMono,-(sp)
        clr.l   -(sp)
        _SndNewChannel
        move.w  (sp)+,d7
        bne     exit

        lea     header(a5),a2
        move.w  #1,dbhNumChannels(a2)
        move.w  #8,dbhSampleSize(a2)
        clr.w   dbhCompressionID(a2)
        clr.w   dbhPacketSize(a2)
        move.l  #rate22khz,dbhSampleRate(a2)
        lea     doubleBack(pc),a0
        move.l  a0,dbhDoubleBack(a2)

        lea     buffers(a5),a3          | both must be full at the start
        lea     dbhBufferPtr(a2),a4
        moveq   #2-1,d3
1:      move.l  a3,(a4)+
        clr.l   dbFlags(a3)
        move.l  a5,dbUserInfo(a3)
        move.l  channel(a5),-(sp)
        move.l  a3,-(sp)
        bsr     doubleBack
        lea     BUFFER_SIZE(a3),a3
        dbra    d3,1b

        subq.l  #2,sp
        move.l  channel(a5),-(sp)
        move.l  a2,-(sp)
        _SndPlayDoubleBuffer
        move.w  (sp)+,d7
        bne.s   dispose

2:      movea.w #1,a0                   | a real program would be doing its work here
        _Delay
        subq.l  #2,sp
        move.l  channel(a5),-(sp)
        move.w  #SCStatus.size,-(sp)
        pea     channelStatus(a5)
        _SndChannelStatus
        move.w  (sp)+,d7
        bne.s   dispose
        tst.b   channelStatus+scChannelBusy(a5)
        bne.s   2b

dispose:
        subq.l  #2,sp
        move.l  channel(a5),-(sp)
        move.w  #FALSE,-(sp)
        _SndDisposeChannel
        or.w    (sp)+,d7
exit:   beq.s   1f
        pea     failure(pc)
        _DrawString
1:      _ExitToShell

tooOld: pea     needs(pc)
        _DrawString
        _ExitToShell

| PROCEDURE DoubleBack (chan: SndChannelPtr; buffer: SndDoubleBufferPtr);
doubleBack:
        movea.l 4(sp),a1
        movem.l d3/a5,-(sp)
        movea.l dbUserInfo(a1),a5       | A5 is whatever the interrupted code had
        move.l  framesMade(a5),d1
        move.l  #TOTAL_FRAMES,d3
        sub.l   d1,d3
        cmp.l   #BUFFER_FRAMES,d3
        bls.s   1f
        move.l  #BUFFER_FRAMES,d3
        bra.s   2f
1:      ori.l   #dbLastBuffer,dbFlags(a1)
2:      move.l  d3,dbNumFrames(a1)
        add.l   d3,framesMade(a5)

        lea     dbSoundData(a1),a0
        bra.s   4f
3:      addq.w  #1,d1
        move.w  d1,d0
        lsl.w   #2,d0
        move.w  d1,d2
        lsr.w   #5,d2
        or.w    d2,d0
        move.b  d0,(a0)+
4:      dbra    d3,3b

        ori.l   #dbBufferReady,dbFlags(a1)
        movem.l (sp)+,d3/a5
        return  8

needs:  pstring "This needs Sound Manager 2.0."
failure:
        pstring "The Sound Manager returned an error."
        .even
