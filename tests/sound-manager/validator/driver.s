| A sound input driver that makes up a ramp, a block for each tick. With `card` it polls the input card instead, in
| stereo; `synchronous`, `slow` and `clearsFirst` are correct too. Each other variant has one fault.

        .include "mac.i"
        .include "sound-input.i"

        variant card
        variant synchronous
        variant slow
        variant clearsFirst
        variant copiesBackwards
        variant needsNoLock
        variant hasOddEntry
        variant neverSignsIn
        variant signsInAsAnother
        variant storesInApplicationHeap
        variant lacksRequiredSelector
        variant lacksPause
        variant acceptsAnything
        variant givesWrongLength
        variant overrunsBlock
        variant takesDataForAddress
        variant setsNoResult
        variant alwaysUsesIODone
        variant neverUsesIODone
        variant losesA1
        variant ignoresKillIO
        variant neverEndsRead
        variant endsReadTwice
        variant overrunsBuffer
        variant overrunsByBlockMove
        variant miscounts
        variant storesThroughNil
        variant passesNoSPB
        variant callsNil
        variant callsRoutineLate
        variant changesD5
        variant allocatesInPrime
        variant keepsItsHandle
        variant ignoresFullHeap
        variant overstatesList
        variant remembersSettings
        variant ignoresClos
        variant ignoresPause
        variant losesBetweenReads
        variant swapsChannels
        variant ignoresTwos
        variant takesAnySource
        variant refusesListedRate
        variant trustsA5

        .equ    CARD, card + losesBetweenReads + swapsChannels + ignoresTwos
        .equ    cardControl, 0xFEE00004
        .equ    cardCount, 0xFEE0000A
        .equ    cardData, 0xFEE0000C
        .equ    FRAMES, 370

        record
        field   task, VBLTask.size
        field   dce, 4
        field   request, 4
        field   kept, 4
        field   running, 2
        field   ramp, 2
        field   user, 4                 | the settings, from here to the block
        field   paused, 2
        field   twos, 2
        field   continuous, 2
        field   meter, 4
        field   channels, 2
        field   active, 4
        field   block, 2*FRAMES
        endrecord Storage.size

        resource "DRVR", 50, ".Ramp"

header: .word   dReadEnable + dCtlEnable + dStatEnable + dNeedLock * (1 - needsNoLock), 0, 0, 0
        .word   Open - header, Prime - header + hasOddEntry, Control - header, Status - header, Close - header
name:   pstring ".Ramp"
        .even

Open:   move.l  #Storage.size,d0
        _NewPtr CLEAR+SYS*(1-storesInApplicationHeap)
        beq.s   1f
        rts
1:      move.l  a0,dCtlStorage(a1)
        move.l  a1,dce(a0)
        movea.l a0,a2
        move.w  #vType,qType(a2)
        lea     tick(pc),a0
        move.l  a0,vblAddr(a2)
        bsr     defaults
        .if !neverSignsIn
        clr.w   -(sp)
        move.w  dCtlRefNum(a1),-(sp)
        .if signsInAsAnother
        not.w   (sp)
        .endif
        pea     name(pc)
        _SPBSignInDevice
        move.w  (sp)+,d0
        .endif
        rts

Close:  movea.l dCtlStorage(a1),a2
        clr.w   -(sp)
        move.w  dCtlRefNum(a1),-(sp)
        _SPBSignOutDevice
        addq.l  #2,sp
        bsr     stop
        movea.l a2,a0
        _DisposePtr
        rts

Prime:  movea.l dCtlStorage(a1),a2
        .if changesD5
        moveq   #0,d5
        .endif
        .if trustsA5
        tst.w   -2(a5)
        .endif
        move.l  a0,request(a2)
        .if clearsFirst
        move.l  ioBuffer(a0),d0
        beq.s   2f
        movea.l d0,a3
        move.l  ioReqCount(a0),d0
1:      move.b  #0x80,(a3)+
        subq.l  #1,d0
        bne.s   1b
2:
        .endif
        .if allocatesInPrime
        moveq   #0,d0
        _CompactMem
        .endif
        .if synchronous
1:      bsr     capture
        tst.l   request(a2)
        bne.s   1b
        rts
        .endif
        tst.w   running(a2)
        bne.s   1f
        st      running(a2)
        .if CARD
        move.b  #0x91,cardControl       | empty the FIFO, and run in 8-bit stereo
        .endif
        move.w  #1,vblCount(a2)
        movea.l a2,a0
        _VInstall
1:      rts

stop:   clr.l   request(a2)
        tst.w   running(a2)
        beq.s   1f
        clr.w   running(a2)
        .if CARD
        clr.b   cardControl
        .endif
        movea.l a2,a0
        _VRemove
1:      moveq   #noErr,d0
        rts

tick:   movea.l a0,a2
        move.w  #1+11*slow,vblCount(a2)
        .if CARD
1:      tst.l   request(a2)
        beq.s   2f
        cmpi.w  #2*FRAMES,cardCount
        blt.s   2f
        bsr     capture
        bra.s   1b
2:      rts
        .endif

| Fills the block, shows it to the application, and stores it. D3 is its size.
capture:
        lea     block(a2),a0
        move.l  #FRAMES,d3
        .if CARD                        | what this Read has no room for stays in the card
        movea.l request(a2),a3
        move.l  ioReqCount(a3),d0
        sub.l   ioActCount(a3),d0
        move.w  channels(a2),d1
        lsr.w   #1,d1
        lsr.l   d1,d0
        cmp.l   d3,d0
        bge.s   1f
        move.l  d0,d3
        .endif
1:      move.w  d3,d2
        subq.w  #1,d2
1:      .if CARD
        move.b  cardData,d0
        move.b  cardData,d1
        .if swapsChannels
        exg     d0,d1
        .endif
        cmpi.w  #2,channels(a2)
        bne.s   2f
        move.b  d0,(a0)+
        bra.s   3f
2:      cmpi.w  #2,active+2(a2)
        beq.s   3f
        blt.s   4f
        add.b   d1,d0
        roxr.b  #1,d0
        bra.s   4f
3:      move.b  d1,d0
4:      move.b  d0,(a0)+
        .else
        addq.b  #1,ramp(a2)
        move.b  ramp(a2),(a0)+
        .endif
        dbra    d2,1b

        mulu    channels(a2),d3
        move.l  request(a2),d0
        beq     9f
        movea.l d0,a3
        .if !callsRoutineLate
        bsr     show
        .endif
        .if !ignoresPause
        tst.w   paused(a2)
        bne     9f
        .endif

        move.l  ioReqCount(a3),d2
        sub.l   ioActCount(a3),d2
        .if !overrunsBuffer
        cmp.l   d3,d2
        ble.s   1f
        .endif
        move.l  d3,d2
1:      movea.l ioBuffer(a3),a1
        move.l  a1,d0
        .if synchronous
        beq     9f                      | with no buffer there is no end
        .elseif !storesThroughNil
        beq.s   4f
        .endif
        adda.l  ioActCount(a3),a1
        lea     block(a2),a0
        .if overrunsByBlockMove
        move.l  d3,d0
        _BlockMove
        .endif
        move.w  d2,d1
        .if copiesBackwards
        adda.l  d2,a0
        adda.l  d2,a1
        .endif
        bra.s   3f
        .if copiesBackwards
2:      move.b  -(a0),d0
        .else
2:      move.b  (a0)+,d0
        .endif
        .if !ignoresTwos
        tst.w   twos(a2)
        beq.s   5f
        eori.b  #0x80,d0
        .endif
        .if copiesBackwards
5:      move.b  d0,-(a1)
        .else
5:      move.b  d0,(a1)+
        .endif
3:      dbra    d1,2b
4:      add.l   d2,ioActCount(a3)
        .if callsRoutineLate
        bsr.s   show
        .endif
        move.l  ioActCount(a3),d0
        cmp.l   ioReqCount(a3),d0
        blt.s   9f

        .if miscounts
        subq.l  #1,ioActCount(a3)
        .endif
        clr.l   request(a2)
        .if !losesBetweenReads
        tst.w   continuous(a2)
        bne.s   1f
        .endif
        bsr     stop
1:      .rept   1 + endsReadTwice - neverEndsRead
        moveq   #noErr,d0
        movea.l dce(a2),a1
        movea.l JIODone,a0
        jsr     (a0)
        .endr
9:      rts

show:   move.l  user(a2),d2
        .if !callsNil
        beq.s   1f
        .endif
        movea.l ioMisc(a3),a0
        .if passesNoSPB
        movea.l a3,a0
        .endif
        lea     block(a2),a1
        moveq   #0,d0
        move.l  d3,d1
        move.l  d2,-(sp)
1:      rts

| A3 is the data, D1 the selector and D2 the first word of the data. Every case ends in one of the next four.
done:   .if !setsNoResult
        moveq   #noErr,d0
        .endif
exit:   movem.l (sp)+,a0-a1
        .if losesA1
        movea.l a0,a1
        .endif
        .if !alwaysUsesIODone && !neverUsesIODone
        btst    #noQueueBit-8,ioTrap(a0)
        bne.s   1f
        .endif
        .if !neverUsesIODone
        move.l  JIODone,-(sp)
        .endif
1:      rts

unknown:
        move.w  #siUnknownInfoType * (1 - acceptsAnything),d0
        bra.s   exit

refuse: moveq   #paramErr,d0
        bra.s   exit

        .macro  enter
        movem.l a0-a1,-(sp)
        movea.l dCtlStorage(a1),a2
        lea     csData(a0),a3
        move.l  csParam(a0),d1
        move.w  (a3),d2
        .endm

| Runs the next lines, up to `0:`, for one selector.
        .macro  case text
        ostype  .Lselector\@, "\text"
        cmp.l   #.Lselector\@,d1
        bne.s   0f
        .endm

        .macro  reply text, size, value, length
        case    \text
        move.\size \value,(a3)
        move.l  #\length,-4(a3)
        bra     done
0:
        .endm

        .macro  setting text, size, field
        case    \text
        move.\size (a3),\field(a2)
        bra     done
0:
        .endm

        .macro  only text, size, value
        case    \text
        cmpi.\size #\value,(a3)
        bne     refuse
        bra     done
0:
        .endm

        .macro  list text, count, data
        case    \text
        moveq   #\count,d2
        move.l  #\data,d3
        bra     listOf
0:
        .endm

Status: enter
        reply   asyn, w, #1-synchronous, 2
        reply   chan, w, channels(a2), 2
        reply   chav, w, #1+CARD, 2
        reply   cmfa, w, #1, 2
        reply   comp, l, #siNotCompressed, 4
        .if !synchronous
        reply   cont, w, continuous(a2), 2
        .endif
        reply   dbin, l, #FRAMES, 4
        .if !lacksRequiredSelector
        reply   dcon, w, #1, 2
        .endif
        reply   lmet, l, meter(a2), 4-2*givesWrongLength
        reply   qual, l, #siBestQuality, 4
        reply   srat, l, #rate22khz, 4
        reply   ssiz, w, #8, 2
        reply   twos, w, twos(a2), 2
        .if CARD
        reply   chac, l, active(a2), 4
        reply   lmac, l, #0, 4
        .endif
        .if takesAnySource
        reply   sour, w, #1, 2
        .endif
        list    cmav, 1, siNotCompressed
        list    srav, 1+overstatesList, rate22khz-refusesListedRate*rate11khz
        list    ssav, 1, 0x80000
        case    icon
        move.l  #256,d0
        _NewHandle CLEAR
        move.l  a0,(a3)
        move.l  #4,-4(a3)
        bra     exit
0:      case    name
        lea     name(pc),a0
        movea.l a3,a1
        moveq   #6+16*overrunsBlock,d0
        move.l  d0,-4(a3)
        _BlockMove
        bra     done
0:      bra     unknown

| Replies with the count D2, and a handle that holds the long D3.
listOf: .if keepsItsHandle
        movea.l kept(a2),a0
        move.l  a0,d0
        bne.s   1f
        .endif
        moveq   #4,d0
        _NewHandle
        .if !ignoresFullHeap
        bne     exit
        .endif
        move.l  a0,kept(a2)
1:      move.w  d2,(a3)
        move.l  a0,2(a3)
        move.l  #6,-4(a3)
        movea.l (a0),a0
        move.l  d3,(a0)
        bra     done

Control:
        cmpi.w  #killCode,csCode(a0)
        bne.s   1f
        movea.l dCtlStorage(a1),a2
        moveq   #noErr,d0
        .if ignoresKillIO
        rts
        .endif
        bra     stop
1:      enter
        .if takesDataForAddress
        case    srat
        movea.l (a3),a3
0:
        .endif
        only    srat, l, rate22khz
        only    ssiz, w, 8
        only    comp, l, siNotCompressed
        only    qual, l, siBestQuality
        .if CARD
        setting chan, w, channels
        setting chac, l, active
        .else
        only    chan, w, 1
        .endif
        .if takesAnySource
        case    sour
        bra     done
0:
        .endif
        setting twos, w, twos
        .if !synchronous
        setting cont, w, continuous
        .endif
        .if slow
        only    lmet, w, 0
        .else
        setting lmet, w, meter
        .endif
        setting user, l, user
        .if !lacksPause
        setting paus, w, paused
        .endif
        case    init
        .if !remembersSettings
        bsr.s   defaults
        .endif
        bra     done
0:      case    clos
        .if !ignoresClos
        bsr     stop
        .endif
        bra     done
0:      bra     unknown

defaults:
        lea     user(a2),a0
        moveq   #(block-user)/2-1,d0
1:      clr.w   (a0)+
        dbra    d0,1b
        move.w  #1,channels(a2)
        move.l  #3,active(a2)
        moveq   #noErr,d0
        rts
