| A modifier that follows each note with its octave, and a synthesizer that hisses. Each variant has one fault.

        .include "mac.i"

        variant popsNothing
        variant changesD3
        variant leavesInterruptsMasked
        variant setsNoResult
        variant returnsTrueInLowByte
        variant crashesInInit
        variant hangsInFree
        variant hangsInNote
        variant crashesInNote
        variant allocatesInNote
        variant leavesStorageUnlocked
        variant leaks
        variant freesTwice
        variant trustsA5
        variant eatsUnknownCommands
        variant neverStops
        variant leavesRequest
        variant wakesNobody
        variant sendsEmptyCmd
        variant writesStub
        variant writesChannel
        variant sharesState
        variant needsStorageForControl
        variant overrunsStorage
        variant writesThroughNil
        variant dawdles
        variant leavesTask
        variant keepsStaleAddress
        variant trustsA4
        variant trustsNewMemory
        variant leavesTheScale
        variant eatsCallBack
        variant overrunsIntoHeader
        variant needsUnsetGlobal
        variant needsMissingTrap
        variant synth
        variant holdsNothing
        variant playsOnePitch
        variant ignoresEmpty
        variant pausingSynth
        variant answersNoVersion
        variant ignoresQuiet
        variant crashesWithoutVoice

        .equ    SYNTH, synth + holdsNothing + playsOnePitch + ignoresEmpty + answersNoVersion + ignoresQuiet + crashesWithoutVoice

        record
        field   task, VBLTask.size
        field   pitch, 4
        field   notes, 2
        endrecord Storage.size

        resource "snth", 300, "Subject"

        link    a6,#0
        movem.l a2-a4,-(sp)
        movem.l 8(a6),a2-a4             | the stub, the command, the channel
        .if !setsNoResult
        clr.w   20(a6)
        .endif
        bsr.s   dispatch
        movem.l (sp)+,a2-a4
        unlk    a6
        .if popsNothing
        rts
        .endif
        return  12

dispatch:
        move.w  cmd(a3),d1
        cmp.w   #initCmd,d1
        beq.s   init
        .if needsStorageForControl
        cmp.w   #availableCmd,d1
        bne.s   1f
        movea.l stubUserInfo(a2),a0
        tst.l   (a0)
1:
        .endif
        cmp.w   #availableCmd,d1
        bne.s   1f
        move.w  #1,param1(a3)
        rts
1:      cmp.w   #versionCmd,d1
        bne.s   1f
        .if !answersNoVersion
        move.l  #0x10000,param2(a3)
        .endif
        rts
1:      movea.l stubUserInfo(a2),a1
        move.l  a1,d0
        beq.s   2f
        .if keepsStaleAddress
        movea.l stale(pc),a0
        clr.w   notes(a0)
        .endif
        cmp.w   #freeCmd,d1
        beq     free
        movea.l (a1),a1
        cmp.w   #noteCmd,d1
        beq     note
        cmp.w   #requestNextCmd,d1
        beq     next
        cmp.w   #quietCmd,d1
        beq     quiet
        .if !ignoresEmpty
        cmp.w   #emptyCmd,d1
        beq     quiet
        .endif
        .if SYNTH + pausingSynth
        cmp.w   #restCmd,d1
        beq     note
        .endif
        .if eatsCallBack
        cmp.w   #callBackCmd,d1
        bne.s   2f
        .endif
        .if eatsUnknownCommands + eatsCallBack
        clr.w   cmd(a3)
        .endif
2:      rts

init:   .if crashesInInit
        illegal
        .endif
        moveq   #Storage.size,d0
        .if trustsNewMemory
        _NewHandle
        .else
        _NewHandle CLEAR
        .endif
        bne.s   1f
        .if keepsStaleAddress
        lea     stale(pc),a1
        move.l  (a0),(a1)
        .elseif !leavesStorageUnlocked
        _HLock
        .endif
        move.l  a0,stubUserInfo(a2)
        .if leavesTask
        movea.l (a0),a0
        move.w  #vType,qType(a0)
        _VInstall
        .endif
        .if sharesState
        lea     shared(pc),a0
        clr.w   (a0)
        .endif
1:      rts

free:   .if hangsInFree
1:      bra.s   1b
        .endif
        .if SYNTH
        bsr     quiet
        .endif
        movea.l a1,a0
        .if !leaks
        _DisposeHandle
        .endif
        .if freesTwice
        movea.l a1,a0
        _DisposeHandle
        .endif
        rts

note:   .if changesD3
        moveq   #1,d3
        .endif
        .if leavesInterruptsMasked
        ori.w   #0x0700,sr
        .endif
        .if hangsInNote
1:      bra.s   1b
        .endif
        .if crashesInNote
        moveq   #0,d0
        divu    d0,d1
        .endif
        .if allocatesInNote
        moveq   #4,d0
        _NewPtr
        _DisposePtr
        .endif
        .if trustsA5
        addq.w  #1,-2(a5)
        .endif
        .if trustsA4
        movea.l -4(a6),a4               | as it was on entry
        tst.w   2(a4)
        .endif
        .if writesStub
        clr.l   (a2)
        .endif
        .if writesChannel
        clr.w   chanFlags(a4)
        .endif
        .if overrunsStorage
        clr.l   notes(a1)
        .endif
        .if overrunsIntoHeader
        clr.w   Storage.size+2(a1)
        .endif
        .if needsUnsetGlobal
        movea.l 0x2B6,a0                | ExpandMem
        clr.w   0x1E(a0)
        .endif
        .if needsMissingTrap
        .word   0xA08B                  | CommToolboxDispatch
        .endif
        .if writesThroughNil
        suba.l  a0,a0
        clr.w   notes(a0)
        .endif
        .if dawdles
        move.w  #0xFFFF,d0
1:      nop
        dbra    d0,1b
        .endif
        move.l  param2(a3),pitch(a1)
        .if SYNTH
        bra     beep
        .endif
        .if pausingSynth
        move.w  #wakeUpCmd,cmd(a3)
        move.l  a2,param2(a3)
        move.b  #1,20(a6)
        rts
        .endif

        lea     notes(a1),a0
        .if sharesState
        lea     shared(pc),a0
        .endif
        addq.w  #1,(a0)
        moveq   #63,d0
        and.w   (a0),d0
        add.w   d0,param1(a3)           | each note is a little longer than the one before
        .if returnsTrueInLowByte
        move.w  #1,20(a6)
        .else
        move.b  #1,20(a6)
        .endif
        rts

shared: .word   0
stale:  .long   0

| After the octave, a timer that has no purpose.
next:   .if leavesRequest
        rts
        .endif
        .if pausingSynth
        move.w  #pauseCmd,cmd(a3)
        rts
        .endif
        .if neverStops
        move.b  #1,20(a6)
        .endif
        cmpi.w  #1,param1(a3)
        bne.s   1f
        move.w  #noteCmd,cmd(a3)
        move.w  #50,param1(a3)
        moveq   #12,d0
        add.l   pitch(a1),d0
        .if !leavesTheScale
        and.b   #127,d0
        .endif
        move.l  d0,param2(a3)
        move.b  #1,20(a6)
        rts
1:      move.w  #wakeUpCmd,cmd(a3)
        .if sendsEmptyCmd
        move.w  #emptyCmd,cmd(a3)
        .endif
        .if wakesNobody
        move.l  a4,param2(a3)
        .else
        move.l  a2,param2(a3)
        .endif
        rts

| The synthesizer is for the Plus and SE, whose buffer repeats by itself.
beep:   .if crashesWithoutVoice
        illegal
        .endif
        .if !holdsNothing
        move.w  #waitCmd,cmd(a3)
        .endif
        cmp.w   #restCmd,d1
        sne     d2
        bra.s   fill

quiet:  moveq   #0,d2
        .if !SYNTH + ignoresQuiet
        rts
        .endif

fill:   movea.l SoundBase,a0
        move.w  #samplesPerFrame-1,d0
        moveq   #0,d1
1:      .if playsOnePitch
        add.w   #1771,d1                | ten turns in a buffer
        .else
        mulu    #25173,d1
        add.w   #13849,d1
        .endif
        move.w  d1,-(sp)
        and.b   d2,(sp)
        asr     (sp)
        eori.b  #0x80,(sp)
        move.b  (sp)+,(a0)
        addq.l  #2,a0
        dbra    d0,1b
        rts
