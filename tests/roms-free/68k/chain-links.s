| Plain 68k stand-ins for the built-in links of the chain, for mono sound.

        .include "mac.i"

        variant converter               | from 16 bits to 8, rounding to the nearest where the built-in one truncates
        variant rateConverter           | 8 bits, at whole multiples of the rate, by repeating samples
| Without a variant it is a mixer, for two sources that are in the output format already. It halves their sum.

        .equ    ID, 130
        .equ    BLOCK, 256

        .if     converter
        thing   ID, "sift", "conv", "TEST", k8BitRawIn+k16BitIn+k8BitRawOut
        .elseif rateConverter
        thing   ID, "sift", "ratb", "TEST", k8BitRawIn+k8BitRawOut+kRateConvert
        .else
        thing   ID, "mixr", "mixb", "TEST", k8BitRawIn+k8BitRawOut+kCreateSoundSource
        .endif

        record                          | the data that a source gave, and that is not used up yet
        field   instance, 4
        field   next, 4
        field   left, 4
        field   playing, 2
        endrecord Input.size

        record
        field   inputs, 2*Input.size    | the first one's instance is the link's source
        field   repeats, 2
        field   output, SoundComponentData.size
        field   samples, 4*BLOCK
        endrecord Storage.size

        resource "sift", ID

        .include "component-entry.i"

routines:
        answer  kComponentOpenSelect, open
        answer  kComponentCloseSelect, release
        answer  kComponentCanDoSelect, canDo
        answer  kSoundComponentGetSourceDataSelect, getSourceData
        answer  kSoundComponentPlaySourceBufferSelect, play
        .if     converter + rateConverter
        answer  kSoundComponentSetSourceSelect, setSource
        .else
        answer  kSoundComponentSetOutputSelect, succeed
        answer  kSoundComponentAddSourceSelect, addSource
        answer  kSoundComponentRemoveSourceSelect, removeSource
        answer  kSoundComponentStopSourceSelect, stopSource
        .endif
        endanswers

open:   move.l  #Storage.size,d3
        bsr     allocate
        bne.s   1f
        move.l  #kOffsetBinary,output+dataFormat(a2)
        move.w  #1,output+dataNumChannels(a2)
        move.w  #8,output+dataSampleSize(a2)
        move.l  #rate22khz,output+dataSampleRate(a2)
        lea     samples(a2),a0
        move.l  a0,output+dataBuffer(a2)
1:      rts

| Ends GetSourceData with the samples up to A1.
deliver:
        move.l  a1,d0
        sub.l   output+dataBuffer(a2),d0
        lea     output(a2),a0
        move.l  d0,dataSampleCount(a0)
        movea.l (a3),a1
        move.l  a0,(a1)
        bra     succeed

        .if     converter + rateConverter

play:   clr.l   left(a2)
        bra     delegate

getSourceData:
        move.l  left(a2),d3
        bne.s   1f
        move.l  source(a2),d0
        bsr     pull
        move.l  dataBuffer(a0),next(a2)
        move.l  dataSampleCount(a0),d3
        .if     converter
        move.l  dataSampleRate(a0),output+dataSampleRate(a2)
        .else
        move.l  #(rate22khz>>16)+100,d0
        divu    dataSampleRate(a0),d0
        move.w  d0,repeats(a2)
        .endif
1:      move.l  d3,left(a2)
        cmp.l   #BLOCK,d3
        bls.s   2f
        move.l  #BLOCK,d3
2:      sub.l   d3,left(a2)
        movea.l next(a2),a0
        lea     samples(a2),a1
        bra.s   5f
3:
        .if     converter
        move.w  (a0)+,d0
        add.w   #0x8080,d0
        lsr.w   #8,d0
        move.b  d0,(a1)+
        .else
        move.w  repeats(a2),d0
4:      move.b  (a0),(a1)+
        subq.w  #1,d0
        bne.s   4b
        addq.l  #1,a0
        .endif
5:      dbra    d3,3b
        move.l  a0,next(a2)
        bra     deliver

        .else

        ostype  kSoundComponentType, "sift"
        ostype  kSndSourceSubType, "sour"

| A source's ID is the address of its Input.
addSource:
        movea.l a2,a4
        tst.l   instance(a4)
        beq.s   1f
        lea     Input.size(a4),a4
1:      subq.l  #4,sp
        move.l  #kSoundComponentType,-(sp)
        move.l  #kSndSourceSubType,-(sp)
        _OpenDefaultComponent
        move.l  (sp)+,instance(a4)
        movea.l (a3),a0
        move.l  a4,(a0)
        bra     succeed

removeSource:
        movea.l (a3),a2
        clr.w   playing(a2)
        subq.l  #2,sp
        move.l  instance(a2),-(sp)
        _CloseComponent
        addq.l  #2,sp
        clr.l   instance(a2)
        bra     succeed

stopSource:
        movea.l (a3),a0
        movea.l (a0),a2
        clr.w   playing(a2)
        bra     delegate

play:   movea.l 8(a3),a2
        clr.l   left(a2)
        st      playing(a2)
        bra     delegate

getSourceData:
        lea     samples(a2),a1
        move.w  #BLOCK-1,d3
1:      moveq   #0,d4
        moveq   #0,d5                   | how many sources had a sample
        movea.l a2,a4
        bsr.s   take
        lea     Input.size(a4),a4
        bsr.s   take
        tst.w   d5
        beq     deliver
        lsr.w   #1,d4
        move.b  d4,(a1)+
        dbra    d3,1b
        bra     deliver

| Adds the next sample of input A4, or silence, to D4.
take:   move.w  #0x80,d0
        tst.w   playing(a4)
        beq.s   2f
        tst.l   left(a4)
        bne.s   1f
        clr.w   playing(a4)             | the end of one sound may start the next, during the pull
        move.l  a1,-(sp)
        move.l  instance(a4),d0
        bsr     pull
        movea.l (sp)+,a1
        move.l  dataBuffer(a0),next(a4)
        move.l  dataSampleCount(a0),left(a4)
        beq.s   take
        st      playing(a4)
1:      movea.l next(a4),a0
        moveq   #0,d0
        move.b  (a0)+,d0
        move.l  a0,next(a4)
        subq.l  #1,left(a4)
        addq.w  #1,d5
2:      add.w   d0,d4
        rts

        .endif
