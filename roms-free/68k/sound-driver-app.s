| An application that plays the Sound Driver's three synthesizers in turn, through the Device Manager.
| These writes are what StartSound does: synchronous, then asynchronous with polling, then with a completion routine.

        .include "mac.i"

        .equ    TICKS, 30               | of each sound
        .equ    FREE_FORM_BYTES, TICKS*samplesPerFrame/2

        .equ    GLOBALS, IOParam.size+2+6+FTSoundRec.size+256+ffWaveBytes+FREE_FORM_BYTES
        record  -GLOBALS                | below A5
        field   block, IOParam.size
        field   finished, 2             | right behind the block, where the completion routine finds it without A5
        field   fourTone, 6
        field   chord, FTSoundRec.size
        field   triangle, 256
        field   freeForm, ffWaveBytes+FREE_FORM_BYTES

        application GLOBALS

        bsr     prepare
        lea     block(a5),a0
        move.w  #soundRefNum,ioRefNum(a0)
        clr.l   ioCompletion(a0)

        lea     squareWave(pc),a1
        move.l  a1,ioBuffer(a0)
        move.l  #squareWaveEnd-squareWave,ioReqCount(a0)
        _Write
        bne.s   fail

        lea     fourTone(a5),a1
        move.l  a1,ioBuffer(a0)
        move.l  #6,ioReqCount(a0)
        _Write  ASYNC
1:      tst.w   ioResult(a0)            | as SoundDone does
        bgt.s   1b
        bne.s   fail

        clr.w   finished(a5)
        lea     completion(pc),a1
        move.l  a1,ioCompletion(a0)
        lea     freeForm(a5),a1
        move.l  a1,ioBuffer(a0)
        move.l  #ffWaveBytes+FREE_FORM_BYTES,ioReqCount(a0)
        _Write  ASYNC
2:      tst.w   finished(a5)
        beq.s   2b
        tst.w   ioResult(a0)
        bne.s   fail
        _ExitToShell

fail:   pea     failure(pc)
        _DrawString
        _ExitToShell

| At interrupt time, with the parameter block in A0.
completion:
        st      finished-block(a0)
        rts

prepare:
        lea     triangle(a5),a0
        lea     256(a0),a1
        moveq   #0,d0
1:      move.b  d0,(a0)+
        move.b  d0,-(a1)
        addq.b  #2,d0
        bne.s   1b

        move.w  #ftMode,fourTone(a5)
        lea     chord(a5),a0
        move.l  a0,fourTone+2(a5)
        move.w  #TICKS,ftDuration(a0)
        lea     ftWaves(a0),a1
        addq.l  #ftVoices,a0
        lea     rates(pc),a2
        lea     triangle(a5),a3
        moveq   #4-1,d0
2:      move.l  (a2)+,(a0)+
        clr.l   (a0)+                   | the phase
        move.l  a3,(a1)+
        dbra    d0,2b

        lea     freeForm(a5),a0
        move.w  #ffMode,(a0)+
        move.l  #0x8000,(a0)+           | half a byte a sample: 11 kHz
        move.w  #FREE_FORM_BYTES-1,d1
        moveq   #0,d0
3:      addq.b  #8,d0                   | a sawtooth of 32 bytes: 347.7 Hz
        move.b  d0,(a0)+
        dbra    d1,3b
        rts

| Count, amplitude and ticks. Half a wave lasts count + 2 cycles of the VIA's 783,360 Hz clock.
squareWave:
        .word   swMode
        .word   888, 255, TICKS/2       | 440 Hz
        .word   592, 128, TICKS/2       | 659 Hz
        .word   0, 0, 0
squareWaveEnd:

| A major chord on 220 Hz. A rate is the frequency divided by 86.9318, in 16.16.
rates:  .long   165853, 208962, 248499, 331706

failure:
        pstring "The Sound Driver returned an error."
        .even
