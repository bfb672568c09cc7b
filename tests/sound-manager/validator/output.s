| An output device that tops the chip's FIFO up at every tick, and an audio component. Each variant has one fault.

        .include "mac.i"

        variant opensNoMixer
        variant leavesMixerOpen
        variant failsWhenIdle
        variant stopsForPause
        variant startsAtOnce
        variant inventsSources
        variant sharesList
        variant lendsUnlockedVariable
        variant installsUnlockedTask
        variant canDoAnything
        variant canDoNothing
        variant audio
        variant lacksDefaults
        variant overstatesVolume

        .equ    AUDIO, audio + lacksDefaults + overstatesVolume
        .equ    FRAMES, 370

        .if AUDIO
        thing   201, "adio", "TICK", "Test", 0
        .else
        thing   201, "sdev", "TICK", "Test", k8BitRawIn
        .endif

        record  Link.size
        field   task, VBLTask.size
        field   list, 4
        field   volume, 2
        endrecord Storage.size

        resource "sift", 201

        .include "component-entry.i"

routines:
        answer  kComponentOpenSelect, open
        answer  kComponentCloseSelect, close
        .if canDoAnything
        answer  kComponentCanDoSelect, one
        .elseif canDoNothing
        answer  kComponentCanDoSelect, succeed
        .else
        answer  kComponentCanDoSelect, canDo
        .endif
        answer  kComponentVersionSelect, succeed
        .if AUDIO
        .word   0, getVolume - routines
        answer  1, setVolume
        answer  2, unimplemented
        answer  3, unimplemented
        .if !lacksDefaults
        answer  4, succeed
        .endif
        answer  5, getAudioInfo
        .else
        answer  kSoundComponentInitOutputDeviceSelect, initOutputDevice
        answer  kSoundComponentGetInfoSelect, getInfo
        answer  kSoundComponentPauseSourceSelect, pause
        answer  kSoundComponentPlaySourceBufferSelect, play
        .endif
        .if inventsSources
        answer  kSoundComponentAddSourceSelect, succeed
        .endif
        endanswers

open:   moveq   #Storage.size,d3
        bra     allocate

one:    moveq   #1,d0
        rts

close:  move.l  a2,d0
        beq     release
        tst.l   source(a2)
        beq     release
        lea     task(a2),a0
        _VRemove
        .if !leavesMixerOpen
        subq.l  #2,sp
        move.l  source(a2),-(sp)
        _CloseMixerSoundComponent
        addq.l  #2,sp
        .endif
        bra     release

initOutputDevice:
        .if opensNoMixer
        bra     succeed
        .endif
        lea     source(a2),a3
        .if lendsUnlockedVariable
        moveq   #4,d0
        _NewHandle SYS
        movea.l (a0),a3
        .endif
        subq.l  #2,sp
        pea     format(pc)
        clr.l   -(sp)
        pea     (a3)
        _OpenMixerSoundComponent
        addq.l  #2,sp
        movea.l ASCBase,a0
        move.b  #1,ascMode(a0)
        lea     task(a2),a0
        .if installsUnlockedTask
        moveq   #VBLTask.size,d0
        _NewHandle CLEAR
        movea.l (a0),a0
        .endif
        move.w  #vType,qType(a0)
        lea     tick(pc),a1
        move.l  a1,vblAddr(a0)
        move.w  #1,vblCount(a0)
        _VInstall
        bra     succeed

format: .long   0, kOffsetBinary
        .word   1, 8
        .long   rate22khz, FRAMES, 0, 0

getInfo:
        cmpi.l  #siSampleRateAvailable,4(a3)
        bne     delegate
        movea.l list(a2),a0
        .if sharesList
        move.l  a0,d0
        bne.s   1f
        .endif
        moveq   #4,d0
        _NewHandle
        move.l  a0,list(a2)
1:      movea.l (a3),a1
        move.w  #1,listCount(a1)
        move.l  a0,listHandle(a1)
        movea.l (a0),a0
        move.l  #rate22khz,(a0)
        bra     succeed

pause:  .if failsWhenIdle
        moveq   #paramErr,d0
        rts
        .endif
        .if stopsForPause
        move.w  #kSoundComponentStopSourceSelect,what(a4)
        .endif
        bra     delegate

play:   .if startsAtOnce
        clr.l   (a3)
        .endif
        bra     delegate

tick:   move.w  #1,vblCount(a0)
        move.l  source-task(a0),d0
        bsr     pull
        move.l  dataSampleCount(a0),d0
        movea.l dataBuffer(a0),a0
        movea.l ASCBase,a1
        move.w  #FRAMES-1,d1
1:      moveq   #-0x80,d2
        subq.l  #1,d0
        bmi.s   2f
        move.b  (a0)+,d2
2:      move.b  d2,ascFifoA(a1)
        dbra    d1,1b
        rts

getVolume:
        movea.l (a3),a0
        move.w  volume(a2),d0
        lsl.w   #1+overstatesVolume,d0
        move.w  d0,(a0)
        bra     succeed

setVolume:
        move.w  (a3),d0
        lsr.w   #1,d0
        move.w  d0,volume(a2)
        bra     succeed

getAudioInfo:
        movea.l (a3),a0
        move.l  #1,(a0)+
        clr.l   (a0)+
        move.w  #129,(a0)
        bra     succeed

unimplemented:
        moveq   #unImpErr,d0
        rts
