| A sound input driver for the stereo input card, to start your own from.
|
|       macsnd record out.aiff --input tune.wav --input-card --with input-driver.rsrc
|
| It answers every required selector, and those for stereo, gain and sources. It neither compresses nor listens for a
| voice, which is optional. Only Open and the last section know the card.
|
| Samples go from the card to a ring, a block at a time. While there is a Read they go on from there, through the
| application's interrupt routine, to its buffer. Continuous recording is just leaving the card on between Reads.

        .include "mac.i"
        .include "sound-input.i"

| The card
        .equ    CARD, 0xFEE00000
        .equ    cardID, CARD + 0x00
        .equ    cardControl, CARD + 0x04
        .equ    cardRate, CARD + 0x05           | an index into `rates`
        .equ    cardGainLeft, CARD + 0x06       | 128 is unity
        .equ    cardGainRight, CARD + 0x07
        .equ    cardStatus, CARD + 0x08         | bit 0: a burst is ready
        .equ    cardData, CARD + 0x0C
        .equ    RUN_AND_INTERRUPT, 0x03         | bits of cardControl
        .equ    LINE_IN, 0x04
        .equ    MONO, 0x08
        .equ    EIGHT_BIT, 0x10
        .equ    EMPTY_FIFO, 0x80
        .equ    BURST, 1024
        .equ    CB2, 3                          | its interrupt: the bit in VIA1, and the index in Lvl1DT
        ostype  CARD_ID, "SIn1"

        .equ    RING_SIZE, 0x8000
        .equ    RATE_COUNT, 4
        .equ    RATE_22K, 0
        .equ    RATE_11K, 1
        .equ    BOTH_CHANNELS, 3
        ostype  SOUND_ATTRIBUTES, "snd "

| The driver's variables, in the system heap. Every routine has them in A2.
        record
        field   dce, 4
        field   oldHandler, 4
        field   request, 4                      | the Read in progress, or NIL
        field   pendingData, 4                  | what is left of the block that is being stored
        field   pendingCount, 4
        field   head, 2                         | offsets into the ring: the next block in,
        field   tail, 2                         | and the next out
        field   running, 1
        field   delivering, 1
        field   userProc, 4                     | 'init' and 'clos' clear everything from here to the ring
        field   quality, 4
        field   gains, 8
        field   levels, 4
        field   rateIndex, 2
        field   sampleSize, 2
        field   numChannels, 2
        field   activeChannels, 2
        field   source, 2
        field   twos, 2
        field   continuous, 2
        field   paused, 2
        field   metering, 2
        field   ring, RING_SIZE
        endrecord Storage.size

        resource "DRVR", 40, ".ExampleInput", resSysHeap + resLocked

header: .word   dReadEnable + dCtlEnable + dStatEnable + dNeedLock
        .word   0, 0, 0                         | no periodic time, events or menu
        .word   Open - header, Prime - header, Control - header, Status - header, Close - header
        pstring ".ExampleInput"
        .even

| The interrupt handler is given no argument, and finds the variables here.
storage:
        .long   0

| ---------------------------------------------------------------------------------------------------------------------
| Entry points. A0 is the parameter block and A1 the device control entry; the result goes in D0.

        .macro  enter
        movem.l d1-d4/a0-a4,-(sp)
        movea.l a0,a4
        movea.l dCtlStorage(a1),a2
        .endm

        .macro  leave
        movem.l (sp)+,d1-d4/a0-a4
        .endm

Open:   enter
        movea.l a1,a3
        moveq   #noErr,d0
        move.l  a2,d1
        bne.s   2f                              | open already
        cmpi.l  #CARD_ID,cardID
        bne.s   1f
        bsr.s   hasInputManager
        beq.s   1f
        move.l  #Storage.size,d0
        _NewPtr SYS+CLEAR
        bne.s   2f
        movea.l a0,a2
        move.l  a2,dCtlStorage(a3)
        move.l  a3,dce(a2)
        lea     storage(pc),a0
        move.l  a2,(a0)
        bsr     setDefaults
        clr.w   -(sp)
        move.w  dCtlRefNum(a3),-(sp)
        pea     deviceName(pc)
        _SPBSignInDevice
        move.w  (sp)+,d0
        bra.s   2f
1:      moveq   #openErr,d0
2:      move.w  d0,ioResult(a4)
        leave
        rts

| Sets Z if there is no Sound Input Manager. A system that old may not have Gestalt either.
hasInputManager:
        move.w  #Unimplemented,d0
        _GetToolTrapAddress
        move.l  a0,d2
        move.w  #0xA1AD,d0                      | _Gestalt
        _GetOSTrapAddress
        cmp.l   a0,d2
        beq.s   1f
        move.l  #SOUND_ATTRIBUTES,d0
        _Gestalt
        seq     d0
        move.l  a0,d1
        and.b   d1,d0
        btst    #gestaltSoundIOMgrPresent,d0
1:      rts

Close:  enter
        movea.l a1,a3
        clr.w   -(sp)
        move.w  dCtlRefNum(a3),-(sp)
        _SPBSignOutDevice
        move.w  (sp)+,d0
        cmp.w   #siDeviceBusyErr,d0
        beq.s   1f
        bsr     stop
        movea.l a2,a0
        _DisposePtr
        clr.l   dCtlStorage(a3)
1:      leave
        rts

| A Read. It ends later, in `deliver`, unless the ring already holds all that it asks for.
Prime:  enter
        clr.l   ioActCount(a4)
        move.l  a4,request(a2)
        tst.b   running(a2)
        bne.s   1f
        bsr     start
1:      bsr     deliver
        leave
        moveq   #noErr,d0
        rts

Control:
        enter
        cmpi.w  #killCode,csCode(a4)
        beq.s   killIO
        moveq   #controlErr,d0
        moveq   #6,d2                           | the column of the setters
        bra.s   dispatch

| ioActCount is always up to date. KillIO ends with RTS even if it was queued.
killIO: bsr     stop
        leave
        moveq   #noErr,d0
        rts

Status: enter
        moveq   #statusErr,d0
        moveq   #4,d2                           | the column of the getters

dispatch:
        cmpi.w  #siSelectorCode,csCode(a4)
        bne.s   2f
        move.l  #siUnknownInfoType,d0
        move.l  csParam(a4),d1
        lea     selectors-8(pc),a0
1:      addq.l  #8,a0
        tst.l   (a0)
        beq.s   2f
        cmp.l   (a0),d1
        bne.s   1b
        move.w  (a0,d2.w),d2
        beq.s   2f
        lea     header(pc),a0
        move.w  csData(a4),d1                   | most setters want just this word
        moveq   #noErr,d0
        jsr     (a0,d2.w)
2:      leave
        btst    #noQueueBit-8,ioTrap(a0)
        bne.s   3f
        move.l  JIODone,-(sp)
3:      rts

        .macro  selector code, getter, setter=header
        .ascii  "\code"
        .word   \getter - header, \setter - header
        .endm

selectors:
        selector "asyn", getAsync
        selector "chac", getActiveChannels, setActiveChannels
        selector "chan", getNumChannels, setNumChannels
        selector "chav", getChannelsAvailable
        selector "clos", header, reset
        selector "cmav", getCompressions
        selector "cmfa", getCompressionFactor
        selector "comp", getCompression, setCompression
        selector "cont", getContinuous, setContinuous
        selector "dbin", getBufferSize
        selector "dcon", getConnected
        selector "gain", getGain, setGain
        selector "icon", getIcon
        selector "init", header, reset
        selector "lmac", getLevels
        selector "lmet", getMeter, setMeter
        selector "name", getName
        selector "paus", getPaused, setPaused
        selector "qual", getQuality, setQuality
        selector "sgai", getStereoGain, setStereoGain
        selector "snam", getSourceNames
        selector "sour", getSource, setSource
        selector "srat", getRate, setRate
        selector "srav", getRates
        selector "ssav", getSizes
        selector "ssiz", getSize, setSize
        selector "twos", getTwos, setTwos
        selector "user", header, setUserProc
        .long   0

| ---------------------------------------------------------------------------------------------------------------------
| Status. A4 is the parameter block, and D0 starts as noErr. A short reply goes in csParam, after its length.

        .macro  reply size, value, length
        move.\size \value,csData(a4)
        move.l  #\length,csParam(a4)
        rts
        .endm

getAsync:               reply w, #1, 2
getChannelsAvailable:   reply w, #2, 2
getCompression:         reply l, #siNotCompressed, 4
getCompressionFactor:   reply w, #1, 2
getConnected:           reply w, #siDeviceIsConnected, 2
getContinuous:          reply w, continuous(a2), 2
getNumChannels:         reply w, numChannels(a2), 2
getPaused:              reply w, paused(a2), 2
getQuality:             reply l, quality(a2), 4
getSize:                reply w, sampleSize(a2), 2
getSource:              reply w, source(a2), 2
getTwos:                reply w, twos(a2), 2

getActiveChannels:
        moveq   #BOTH_CHANNELS,d1
        cmpi.w  #1,numChannels(a2)
        bne.s   1f
        move.w  activeChannels(a2),d1
1:      reply   l, d1, 4

getBufferSize:
        bsr     blockSize
        reply   l, d1, 4

getGain:
        move.l  gains(a2),d1
        add.l   gains+4(a2),d1
        lsr.l   #1,d1
        reply   l, d1, 4

getStereoGain:
        move.l  gains+4(a2),csData+4(a4)
        reply   l, gains(a2), 8

getLevels:
        move.l  levels(a2),csData(a4)
        moveq   #2,d1
        mulu    numChannels(a2),d1
        move.l  d1,csParam(a4)
        rts

getMeter:
        bsr     peak
        move.w  d1,csData+2(a4)
        reply   w, metering(a2), 4

getRate:
        move.w  rateIndex(a2),d1
        lsl.w   #2,d1
        move.l  rates(pc,d1.w),d1
        reply   l, d1, 4

rates:  .long   0x56EE8BA3, 0x2B7745D1, 0x56220000, 0xAC440000  | 22254.545, 11127.273, 22050 and 44100 Hz

| A name may not fit in csParam, so it goes to the caller's buffer, and the length is 0.
getName:
        lea     deviceName(pc),a0
        movea.l csData(a4),a1
        move.b  (a0),d0
        addq.w  #1,d0
        _BlockMove
        clr.l   csParam(a4)
        moveq   #noErr,d0
        rts

        .macro  replyList data, count, itemSize
        lea     \data(pc),a3
        moveq   #\count * \itemSize,d3
        moveq   #\count,d4
        bra     replyWithList
        .endm

getCompressions:        replyList compressions, 1, 4
getRates:               replyList rates, RATE_COUNT, 4
getSizes:               replyList sizes, 2, 2

replyWithList:
        bsr.s   copyToHandle
        move.l  d1,csData+2(a4)
        reply   w, d4, 6

getIcon:
        lea     icon(pc),a3
        move.l  #256,d3
        bra.s   1f
getSourceNames:
        lea     sourceNames(pc),a3
        moveq   #sourceNamesEnd-sourceNames,d3
1:      bsr.s   copyToHandle
        reply   l, d1, 4

| Copies D3 bytes from A3 to a new handle in the current zone, which the caller will dispose of.
| Returns it in D1, or NIL and the Memory Manager's error in D0.
copyToHandle:
        move.l  d3,d0
        _NewHandle
        move.l  a0,d1
        beq.s   1f
        movea.l (a0),a1
        movea.l a3,a0
        move.l  d3,d0
        _BlockMove
        moveq   #noErr,d0
1:      rts

| ---------------------------------------------------------------------------------------------------------------------
| Control. The data is in csParam itself, and its first word in D1. D0 starts as noErr.

        .macro  refuse error
        move.l  #\error,d0
        rts
        .endm

| Makes D1 0 or 1.
        .macro  normalize
        tst.w   d1
        sne     d1
        and.w   #1,d1
        .endm

| 'init' and 'clos'
reset:  move.l  request(a2),d3
        bsr     stop
        bsr.s   setDefaults
        tst.l   d3
        beq.s   1f
        moveq   #abortErr,d0
        bsr     ioDone
1:      moveq   #noErr,d0
        rts

setDefaults:
        lea     userProc(a2),a0
        moveq   #(ring-userProc)/2-1,d0
1:      clr.w   (a0)+
        dbra    d0,1b
        move.l  #siBestQuality,quality(a2)
        move.l  #0x10000,gains(a2)
        move.l  #0x10000,gains+4(a2)
        move.w  #8,sampleSize(a2)
        move.w  #1,numChannels(a2)
        move.w  #BOTH_CHANNELS,activeChannels(a2)
        move.w  #1,source(a2)
        rts

setUserProc:
        move.l  csData(a4),userProc(a2)
        rts

setPaused:
        normalize
        move.w  d1,paused(a2)
        rts

setMeter:
        normalize
        move.w  d1,metering(a2)
        clr.l   levels(a2)
        rts

setContinuous:
        normalize
        move.w  d1,continuous(a2)
        bne.s   1f
        tst.l   request(a2)
        beq     stop
1:      rts

setCompression:
        cmpi.l  #siNotCompressed,csData(a4)
        bne.s   1f
        rts
1:      refuse  siInvalidCompression

setSource:
        move.w  d1,d2
        subq.w  #1,d2
        cmp.w   #2,d2
        bcc.s   badParameter
        move.w  d1,source(a2)
        bra     adjust

setGain:
        move.l  csData(a4),d2
        bra.s   1f
setStereoGain:
        move.l  csData+4(a4),d2
1:      move.l  csData(a4),d1
        cmp.l   #0x08000,d1
        blt.s   badParameter
        cmp.l   #0x18000,d1
        bgt.s   badParameter
        cmp.l   #0x08000,d2
        blt.s   badParameter
        cmp.l   #0x18000,d2
        bgt.s   badParameter
        movem.l d1-d2,gains(a2)
        bra     adjust

badParameter:
        refuse  paramErr

setActiveChannels:
        move.l  csData(a4),d1
        beq.s   badParameter
        cmp.l   #BOTH_CHANNELS,d1
        bhi.s   badParameter
        lea     activeChannels(a2),a3
        bra.s   reformat

setNumChannels:
        lea     numChannels(a2),a3
        cmp.w   #1,d1
        beq.s   reformat
        cmp.w   #2,d1
        beq.s   reformat
        bra.s   badParameter

setTwos:
        normalize
        lea     twos(a2),a3
        bra.s   reformat

setSize:
        lea     sampleSize(a2),a3
        cmp.w   #8,d1
        beq.s   reformat
        cmp.w   #16,d1
        beq.s   reformat
        refuse  siInvalidSampleSize

| Only the whole hertz count, because programs spell the fraction in several ways.
setRate:
        move.w  d1,d2
        lea     rateIndex(a2),a3
        lea     rates+4*RATE_COUNT(pc),a0
        moveq   #RATE_COUNT-1,d1
1:      subq.l  #4,a0
        cmp.w   (a0),d2
        dbeq    d1,1b
        beq.s   reformat
        refuse  siInvalidSampleRate

| Stores D1 at A3. The format cannot change within a Read, and what the ring holds is in the old one.
reformat:
        cmp.w   (a3),d1
        beq.s   1f
        tst.l   request(a2)
        bne.s   2f
        move.w  d1,(a3)
        bra     stop
1:      rts
2:      refuse  siDeviceBusyErr

| A quality means what the driver says: here 8-bit mono, at 11 kHz for good and 22 kHz for the others.
setQuality:
        move.l  csData(a4),d3
        moveq   #RATE_11K,d1
        cmp.l   #siGoodQuality,d3
        beq.s   1f
        moveq   #RATE_22K,d1
        cmp.l   #siBetterQuality,d3
        beq.s   1f
        cmp.l   #siBestQuality,d3
        beq.s   1f
        refuse  siUnknownQuality
1:      tst.l   request(a2)
        bne.s   2b
        move.l  d3,quality(a2)
        move.w  d1,rateIndex(a2)
        move.w  #8,sampleSize(a2)
        move.w  #1,numChannels(a2)
        bra     stop

| ---------------------------------------------------------------------------------------------------------------------
| From the ring to the application. None of this may move memory.

| Serves Reads for as long as there are samples. A completion routine may start the next Read, and the card may
| interrupt; both then leave the work to the loop that is already running.
deliver:
        bset    #0,delivering(a2)
        beq.s   1f
        rts
1:      move.l  a4,-(sp)
        move.w  sr,d4
nextStep:
        move.w  d4,sr                           | interrupts come between steps, not within one
        ori.w   #0x0700,sr
        move.l  request(a2),d0
        beq.s   2f
        movea.l d0,a4
        move.l  ioReqCount(a4),d3
        sub.l   ioActCount(a4),d3               | the room that is left
        bgt.s   1f
        tst.l   ioBuffer(a4)
        bne.s   complete                        | with no buffer, only KillIO ends a Read
1:      tst.w   paused(a2)
        bne.s   1f
        move.l  pendingCount(a2),d2
        bne.s   store
1:      move.w  tail(a2),d0
        cmp.w   head(a2),d0
        bne.s   process
2:      clr.b   delivering(a2)
        move.w  d4,sr
        movea.l (sp)+,a4
        rts

complete:
        clr.l   request(a2)
        tst.w   continuous(a2)
        bne.s   1f
        bsr     stop
1:      move.w  d4,sr
        moveq   #noErr,d0
        bsr     ioDone
        bra.s   nextStep

| Gives the Read as many of the D2 pending bytes as it has room for.
store:  cmp.l   d2,d3
        ble.s   1f
        move.l  d2,d3
1:      move.l  ioBuffer(a4),d0
        beq.s   2f
        movea.l d0,a1
        adda.l  ioActCount(a4),a1
        movea.l pendingData(a2),a0
        move.l  d3,d0
        _BlockMove
        move.l  d3,d2
2:      add.l   d3,ioActCount(a4)
        add.l   d2,pendingData(a2)
        sub.l   d2,pendingCount(a2)
        bra     nextStep

| Takes the block at offset D0 out of the ring, shows it to the application, and makes it pending.
process:
        lea     ring(a2),a3
        adda.w  d0,a3
        bsr     blockSize
        move.l  d1,d3
        add.w   d3,d0
        and.w   #RING_SIZE-1,d0
        move.w  d0,tail(a2)
        move.w  d4,sr
        tst.w   metering(a2)
        beq.s   1f
        bsr.s   measure
1:      move.l  userProc(a2),d2
        beq.s   2f
        bsr     peak
        move.l  d1,d0
        move.l  d3,d1
        movea.l ioMisc(a4),a0
        movea.l a3,a1
        movem.l d3-d4/a2-a4,-(sp)
        movea.l d2,a2
        jsr     (a2)                            | A0 the SPB, A1 the samples, D0 their peak, D1 their size
        movem.l (sp)+,d3-d4/a2-a4
2:      tst.w   paused(a2)
        bne     nextStep
        move.l  a3,pendingData(a2)
        move.l  d3,pendingCount(a2)
        tst.w   twos(a2)
        beq     nextStep
        cmpi.w  #8,sampleSize(a2)
        bne     nextStep
3:      eori.l  #0x80808080,(a3)+
        subq.w  #4,d3
        bne.s   3b
        bra     nextStep

| Sets `levels` from the top bytes of the D3 bytes of samples at A3.
measure:
        movem.l d3-d6,-(sp)
        move.w  sampleSize(a2),d4
        lsl.w   #4,d4                           | the low byte flips the sign of offset binary: 0x80, or else 0
        move.w  sampleSize(a2),d5
        lsr.w   #3,d5                           | bytes in a sample,
        move.w  numChannels(a2),d6
        mulu    d5,d6                           | and in a frame
        clr.l   levels(a2)
        lea     levels+1(a2),a1
        moveq   #0,d2                           | the channel's offset in a frame
1:      moveq   #0,d1
        movea.w d2,a0
2:      move.b  (a3,a0.w),d0
        eor.b   d4,d0
        bpl.s   3f
        neg.b   d0
3:      cmp.b   d0,d1
        bcc.s   4f
        move.b  d0,d1
4:      adda.w  d6,a0
        cmpa.w  d3,a0
        blt.s   2b
        add.b   d1,d1
        scs     d0                              | 128 doubles to 255
        or.b    d0,d1
        move.b  d1,(a1)
        addq.l  #2,a1
        add.w   d5,d2
        cmp.w   d6,d2
        blt.s   1b
        movem.l (sp)+,d3-d6
        rts

| Returns the higher of the two levels in D1.
peak:   moveq   #0,d1
        move.w  levels(a2),d1
        cmp.w   levels+2(a2),d1
        bge.s   1f
        move.w  levels+2(a2),d1
1:      rts

| Ends the Read with the result in D0.
ioDone: movem.l d3-d4/a2-a4,-(sp)
        movea.l dce(a2),a1
        movea.l dCtlQHead(a1),a0
        movea.l JIODone,a2
        jsr     (a2)
        movem.l (sp)+,d3-d4/a2-a4
        rts

| ---------------------------------------------------------------------------------------------------------------------
| The card

| Returns in D1 the bytes that one burst leaves in the ring: half of it if only one channel of the two is wanted.
blockSize:
        move.l  #BURST,d1
        cmpi.w  #1,numChannels(a2)
        bne.s   1f
        cmpi.w  #BOTH_CHANNELS,activeChannels(a2)
        beq.s   1f
        lsr.w   #1,d1
1:      rts

start:  clr.l   head(a2)                        | and the tail
        clr.l   pendingCount(a2)
        move.b  #EMPTY_FIFO,cardControl
        move.b  rateIndex+1(a2),cardRate
        move.l  Lvl1DT+4*CB2,oldHandler(a2)
        lea     interrupt(pc),a0
        move.l  a0,Lvl1DT+4*CB2
        movea.l VIA,a0
        andi.b  #0x1F,vPCR(a0)
        ori.b   #0x20,vPCR(a0)                  | CB2 is an input on its own, and a falling edge interrupts
        move.b  #1<<CB2,vIFR(a0)
        move.b  #0x80+(1<<CB2),vIER(a0)
        st      running(a2)

| Hands the settings to a card that is running. Keeps D0.
adjust: tst.b   running(a2)
        beq.s   4f
        move.l  gains(a2),d1
        lsr.l   #8,d1
        lsr.l   #1,d1
        move.b  d1,cardGainLeft
        move.l  gains+4(a2),d1
        lsr.l   #8,d1
        lsr.l   #1,d1
        move.b  d1,cardGainRight
        moveq   #RUN_AND_INTERRUPT,d2
        cmpi.w  #1,source(a2)
        beq.s   1f
        addq.b  #LINE_IN,d2
1:      cmpi.l  #0x10000+BOTH_CHANNELS,numChannels(a2)  | and activeChannels
        bne.s   2f
        addq.b  #MONO,d2
2:      cmpi.w  #8,sampleSize(a2)
        bne.s   3f
        add.b   #EIGHT_BIT,d2
3:      move.b  d2,cardControl
4:      rts

| Stops the card, and forgets the Read. Keeps D0.
stop:   move.w  sr,-(sp)
        ori.w   #0x0700,sr
        clr.l   request(a2)
        tst.b   running(a2)
        beq.s   1f
        clr.b   running(a2)
        move.b  #EMPTY_FIFO,cardControl
        movea.l VIA,a0
        move.b  #1<<CB2,vIER(a0)
        move.l  oldHandler(a2),Lvl1DT+4*CB2
1:      move.w  (sp)+,sr
        rts

| Called at level 1 with the VIA in A1; may change D0-D3 and A0-A3. The VIA sees only an edge, so there is no next
| interrupt until the FIFO holds less than a burst.
interrupt:
        move.b  #1<<CB2,vIFR(a1)
        move.l  d4,-(sp)
        movea.l storage(pc),a2
1:      btst    #0,cardStatus
        beq.s   2f
        bsr.s   capture
        bsr     deliver
        bra.s   1b
2:      move.l  (sp)+,d4
        rts

| Moves one burst into the ring.
capture:
        lea     ring(a2),a0
        adda.w  head(a2),a0
        lea     cardData,a1
        bsr     blockSize
        move.w  d1,d3
        cmp.w   #BURST,d1
        bne.s   oneChannel
        moveq   #BURST/16-1,d1
1:      .rept   4
        move.l  (a1),(a0)+
        .endr
        dbra    d1,1b
        bra.s   captured

oneChannel:
        move.w  sampleSize(a2),d2               | the shift that brings the left sample down
        cmpi.w  #1,activeChannels(a2)
        beq.s   1f
        moveq   #0,d2
1:      cmpi.w  #8,sampleSize(a2)
        bne.s   3f
2:      move.w  (a1),d0
        lsr.w   d2,d0
        move.b  d0,(a0)+
        subq.w  #1,d1
        bne.s   2b
        bra.s   captured
3:      move.l  (a1),d0
        lsr.l   d2,d0
        move.w  d0,(a0)+
        subq.w  #2,d1
        bne.s   3b

captured:
        move.w  head(a2),d0
        add.w   d3,d0
        and.w   #RING_SIZE-1,d0
        move.w  d0,head(a2)
        cmp.w   tail(a2),d0
        bne.s   1f
        add.w   d3,d0                           | a full ring loses its oldest block
        and.w   #RING_SIZE-1,d0
        move.w  d0,tail(a2)
1:      rts

| ---------------------------------------------------------------------------------------------------------------------

compressions:
        .long   siNotCompressed
sizes:  .word   8, 16

sourceNames:                                    | as in a 'STR#'
        .word   2
        pstring "Microphone"
        pstring "Line in"
sourceNamesEnd:

deviceName:
        pstring "Example input card driver"
        .even

icon:                                           | as in an 'ICN#': a frame with a line across it, then the mask
        .long   0xFFFFFFFF
        .fill   14, 4, 0x80000001
        .fill   2, 4, 0xBFFFFFFD
        .fill   14, 4, 0x80000001
        .long   0xFFFFFFFF
        .fill   32, 4, 0xFFFFFFFF
