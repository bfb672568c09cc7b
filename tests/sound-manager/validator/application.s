| An application that uses a little of everything, as far as the system has it. Each variant has one fault.

        .include "mac.i"

        variant playsUnlocked
        variant unlocksEarly
        variant sendsUnlockedBuffer
        variant freesBufferEarly
        variant allocatesInCallback
        variant drawsInCallback
        variant usesHandleInCallback
        variant trustsA5
        variant keepsA5
        variant changesD4
        variant disposesInCallback
        variant beepsInCallback
        variant floodsInCallback
        variant hasShortRecord
        variant disposesTwice
        variant writesRecord
        variant leavesChannelOpen
        variant beepsWithChannel
        variant linksTwice
        variant disposesDuringFilePlay
        variant playsAsyncWithoutChannel
        variant queuesFlush
        variant endsOnNote
        variant sendsInternalCommand
        variant assumesVersion3
        variant startsWithEmptyBuffer
        variant neverReady
        variant leavesBeepOff
        variant addsModifierTo3
        variant sharesUnlockedModifier
        variant setsWithoutPermission
        variant recordsIntoUnlocked
        variant setsUnusedField
        variant leavesDeviceOpen
        variant expandsIntoSmallBuffer
        variant freesTextEarly
        variant hangs
        variant waitsForUser

        .equ    FRAMES, 3000
        .equ    SOUND_SIZE, 20+SoundHeader.size+FRAMES
        .equ    BUFFER_SIZE, dbSoundData+1000

        defselector _SPBOpenDevice, SoundDispatch, 0x05180014
        defselector _SPBCloseDevice, SoundDispatch, 0x021C0014
        defselector _SPBRecord, SoundDispatch, 0x03200014
        defselector _SPBSetDeviceInfo, SoundDispatch, 0x063C0014
        defselector _NewSpeechChannel, SoundDispatch, 0x0418000C
        defselector _DisposeSpeechChannel, SoundDispatch, 0x021C000C
        defselector _SpeakText, SoundDispatch, 0x0624000C
        defselector _GetSysBeepVolume, SoundDispatch, 0x02240018
        deftrap _GetNextEvent, 0xA970

        .equ    GLOBALS, 128+2*BUFFER_SIZE
        record  -GLOBALS
        field   channel, 4
        field   other, 4
        field   sound, 4
        field   spare, 4
        field   called, 2
        field   version, 2
        field   scratch, 64
        field   buffers, 2*BUFFER_SIZE

| Calls a function, and drops its OSErr. Each argument is the line that pushes it.
        .macro  call routine, arguments:vararg
        subq.l  #2,sp
        .irp    argument, \arguments
        \argument
        .endr
        \routine
        addq.l  #2,sp
        .endm

        .macro  long value
        move.l  \value,-(sp)
        .endm

        .macro  word value
        move.w  #\value,-(sp)
        .endm

        .macro  open variable, synth
        clr.l   \variable(a5)
        call    _SndNewChannel, "pea \variable(a5)", "word \synth", "long #0", "pea callback(pc)"
        .endm

        .macro  dispose variable
        call    _SndDisposeChannel, "long \variable(a5)", "word TRUE"
        .endm

        .macro  queue number, first, second
        move.l  \second,-(sp)
        move.l  #(\number << 16) + \first,-(sp)
        call    _SndDoCommand, "long channel(a5)", "pea 6(sp)", "word FALSE"
        addq.l  #8,sp
        .endm

        .macro  onSound trap
        movea.l sound(a5),a0
        \trap
        .endm

        resource "snd ", 9000, "", resPurgeable
        .word   1, 1, sampledSynth, 0, initMono, 1
        command dataOffsetFlag+bufferCmd, 0, 20
        .long   0, FRAMES, rate22khz, 0, FRAMES-1
        .byte   0, 60
        .fill   FRAMES/20, 1, 0x60
        .fill   FRAMES-FRAMES/20, 1, 0xA0

        resource "snth", 400, "", resPurgeable
        clr.w   16(sp)
        return  12

        application GLOBALS

        .if hangs
1:      bra.s   1b
        .endif
        moveq   #4,d0
        _NewHandle
        move.l  a0,spare(a5)
        subq.l  #4,sp
        move.l  #0x736E6420,-(sp)
        move.w  #9000,-(sp)
        _GetResource
        move.l  (sp)+,sound(a5)
        onSound _HNoPurge
        bsr     findVersion

        bsr     playResource
        bsr     playBuffer
        bsr     useOwnRecord
        cmpi.w  #2,version(a5)
        blt.s   1f
        bsr     playDoubleBuffers
        bsr     playFile
        bsr     recordSound
        bsr     expand
        bsr     speak
        call    _SndSetSysBeepState, "word 1-leavesBeepOff"
1:      bsr     shareModifier
        .if assumesVersion3
        call    _GetSysBeepVolume, "pea scratch(a5)"
        .endif
        .if leavesChannelOpen
        open    channel, sampledSynth
        .endif
        .if waitsForUser
1:      call    _GetNextEvent, "word -1", "pea scratch(a5)"
        bra.s   1b
        .endif
        _ExitToShell

findVersion:
        move.w  #1,version(a5)
        move.w  #SoundDispatch,d0
        _GetToolTrapAddress
        movea.l a0,a2
        move.w  #Unimplemented,d0
        _GetToolTrapAddress
        cmpa.l  a0,a2
        beq.s   1f
        subq.l  #4,sp
        _SndSoundManagerVersion
        move.b  (sp),version+1(a5)
        addq.l  #4,sp
1:      rts

playResource:
        open    channel, 0+linksTwice*sampledSynth
        .if !playsUnlocked
        onSound _HLock
        .endif
        .if playsAsyncWithoutChannel
        call    _SndPlay, "long #0", "long sound(a5)", "word TRUE"
        .endif
        call    _SndPlay, "long channel(a5)", "long sound(a5)", "word TRUE"
        .if unlocksEarly
        onSound _HUnlock
        .endif
        .if writesRecord
        movea.l channel(a5),a0
        clr.w   chanFlags(a0)
        .endif
        bsr     waitForCallback
        onSound _HUnlock
        .if beepsWithChannel
        word    1
        _SysBeep
        .endif
        dispose channel
        .if disposesTwice
        dispose channel
        .endif
        rts

playBuffer:
        open    channel, sampledSynth
        onSound _HLock
        move.l  #SOUND_SIZE,d0
        _NewHandle
        movea.l a0,a3
        .if !sendsUnlockedBuffer
        _HLock
        .endif
        movea.l (a3),a1
        movea.l sound(a5),a0
        movea.l (a0),a0
        move.l  #SOUND_SIZE,d0
        _BlockMove
        lea     20(a1),a2
        queue   soundCmd, 0, a2
        queue   bufferCmd, 0, a2
        queue   noteCmd, 50, #60
        .if freesBufferEarly
        movea.l a3,a0
        _DisposeHandle
        .endif
        .if endsOnNote
        movea.w #20,a0
        _Delay
        .endif
        .if queuesFlush
        queue   flushCmd, 0, #0
        movea.w #20,a0
        _Delay
        .endif
        .if sendsInternalCommand
        queue   emptyCmd, 0, #0
        .endif
        queue   quietCmd, 0, #0
        bsr     waitForCallback
        dispose channel
        rts

useOwnRecord:
        moveq   #chanQueue+4*SndCommand.size,d0
        _NewPtr CLEAR
        move.w  #4+hasShortRecord,chanQLength(a0)
        move.l  a0,channel(a5)
        call    _SndNewChannel, "pea channel(a5)", "word squareWaveSynth", "long #0", "long #0"
        dispose channel
        movea.l channel(a5),a0
        _DisposePtr
        rts

waitForCallback:
        clr.w   called(a5)
        queue   callBackCmd, 0, a5
1:      tst.w   called(a5)
        beq.s   1b
        rts

callback:
        movea.l 4(sp),a0
        move.l  a5,-(sp)
        .if !trustsA5
        movea.l param2(a0),a5
        .endif
        st      called(a5)
        .if allocatesInCallback
        moveq   #4,d0
        _NewPtr
        .endif
        .if drawsInCallback
        pea     0x910                   | CurApName
        _DrawString
        .endif
        .if usesHandleInCallback
        movea.l spare(a5),a0
        movea.l (a0),a0
        clr.w   (a0)
        .endif
        .if changesD4
        moveq   #0,d4
        .endif
        .if disposesInCallback
        dispose channel
        .endif
        .if beepsInCallback
        word    1
        _SysBeep
        .endif
        .if floodsInCallback
1:      queue   waitCmd, 1, #0
        bra.s   1b
        .endif
        .if keepsA5
        move.l  a5,(sp)
        .endif
        movea.l (sp)+,a5
        return  8

playDoubleBuffers:
        open    channel, sampledSynth
        lea     scratch(a5),a2
        move.l  #0x10008,dbhNumChannels(a2)
        clr.l   dbhCompressionID(a2)
        move.l  #rate22khz,dbhSampleRate(a2)
        lea     doubleBack(pc),a0
        move.l  a0,dbhDoubleBack(a2)
        .irp    index, 0, 1
        lea     buffers+\index*BUFFER_SIZE(a5),a3
        move.l  a3,dbhBufferPtr+4*\index(a2)
        move.l  #1000*(1-\index*startsWithEmptyBuffer),dbNumFrames(a3)
        move.l  #dbBufferReady,dbFlags(a3)
        .endr
        call    _SndPlayDoubleBuffer, "long channel(a5)", "long a2"
        movea.w #10,a0
        _Delay
        dispose channel
        rts

doubleBack:
        movea.l 4(sp),a0
        ori.l   #dbLastBuffer+dbBufferReady-neverReady,dbFlags(a0)
        return  8

playFile:
        open    channel, sampledSynth
        call    _SndStartFilePlay, "long channel(a5)", "word 0", "word 9000", "long #4096", "long #0", "long #0", "long #0", "word TRUE"
        .if !disposesDuringFilePlay
        call    _SndStopFilePlay, "long channel(a5)", "word TRUE"
        .endif
        dispose channel
        rts

recordSound:
        lea     scratch(a5),a2
        moveq   #64/4-1,d0
1:      clr.l   (a2)+
        dbra    d0,1b
        lea     scratch(a5),a2
        call    _SPBOpenDevice, "long #0", "word 1-setsWithoutPermission", "long a2"
        call    _SPBSetDeviceInfo, "long (a2)", "long #kTwosComplement", "pea 40(a2)"
        move.l  #500,d0
        move.l  d0,4(a2)
        move.l  d0,12(a2)
        _NewHandle
        .if !recordsIntoUnlocked
        _HLock
        .endif
        move.l  (a0),16(a2)
        move.l  #setsUnusedField,34(a2)
        call    _SPBRecord, "long a2", "word TRUE"
1:      tst.w   32(a2)
        bgt.s   1b
        .if !leavesDeviceOpen
        call    _SPBCloseDevice, "long (a2)"
        .endif
        rts

expand: moveq   #60-expandsIntoSmallBuffer,d0
        _NewPtr
        pea     scratch(a5)
        long    a0
        long    #10
        .rept   2
        long    #0
        .endr
        .rept   2
        long    #1
        .endr
        _Exp1to3
        rts

speak:  call    _NewSpeechChannel, "long #0", "pea other(a5)"
        moveq   #textEnd-text,d0
        _NewPtr
        movea.l a0,a2
        movea.l a0,a1
        lea     text(pc),a0
        moveq   #textEnd-text,d0
        _BlockMove
        call    _SpeakText, "long other(a5)", "long a2", "long #textEnd-text"
        .if !freesTextEarly
        call    _DisposeSpeechChannel, "long other(a5)"
        .endif
        movea.l a2,a0
        _DisposePtr
        rts

shareModifier:
        .if !addsModifierTo3
        cmpi.w  #3,version(a5)
        beq     1f
        .endif
        .if !sharesUnlockedModifier
        subq.l  #4,sp
        move.l  #0x736E7468,-(sp)
        move.w  #400,-(sp)
        _GetResource
        movea.l (sp)+,a0
        _HLock
        .endif
        .irp    variable, channel, other
        open    \variable, 0
        call    _SndAddModifier, "long \variable(a5)", "long #0", "word 400", "long #0"
        .endr
        dispose channel
        dispose other
1:      rts

text:   .ascii  "One sentence. And another one. And a third, which is the last."
textEnd:
        .even
