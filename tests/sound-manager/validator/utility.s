| A decompressor whose format is 8-bit samples upside down. Each variant has one fault, but for the last.

        .include "mac.i"

        variant hasNoCode
        variant hasApplesSubtype
        variant changesA5
        variant lacksVersion
        variant canDoAnything
        variant delegatesLowSelector
        variant refusesHighSelector
        variant touchesHardwareInOpen
        variant storesInApplicationHeap
        variant declinesRegister
        variant opensMixer
        variant allocatesInPull
        variant refusesSetInfo
        variant swallowsInfo
        variant overrunsInfo
        variant takesValueForAddress
        variant forgetsSource
        variant overstatesCount
        variant failsAtEnd
        variant keepsBuffer
        variant ignoresStop
        variant dropsOnPause
        variant dropsActions
        variant hasEmptyPackets
        variant declaresWrongOutput
        variant leavesFileOpen
        variant sharesState
        variant leaksSettings
        variant leaksStorage
        variant fixesRate
        variant countsInWords
        variant holdsLonePacket

        .equ    BLOCK, 256
        .equ    FLAGS, cmpWantsRegisterMessage + k8BitRawOut + declaresWrongOutput * (k16BitOut - k8BitRawOut) + holdsLonePacket * kRateConvert

        .if hasApplesSubtype
        thing   200, "sdec", "flip", "Test", FLAGS
        .else
        thing   200, "sdec", "FLIP", "Test", FLAGS
        .endif

        record  Link.size
        field   input, 4
        field   inputLeft, 4
        field   output, SoundComponentData.size
        field   samples, BLOCK
        endrecord Storage.size

        resource "sift", 200+hasNoCode

        .include "component-entry.i"

routines:
        answer  kComponentOpenSelect, open
        .if leaksStorage
        answer  kComponentCloseSelect, succeed
        .else
        answer  kComponentCloseSelect, release
        .endif
        .if canDoAnything
        answer  kComponentCanDoSelect, one
        .else
        answer  kComponentCanDoSelect, canDo
        .endif
        .if !lacksVersion
        answer  kComponentVersionSelect, version
        .endif
        answer  kComponentRegisterSelect, register
        answer  kSoundComponentSetSourceSelect, setSource
        answer  kSoundComponentGetSourceSelect, tellSource
        answer  kSoundComponentGetSourceDataSelect, getSourceData
        answer  kSoundComponentGetInfoSelect, getInfo
        answer  kSoundComponentSetInfoSelect, setInfo
        answer  kSoundComponentStopSourceSelect, startOver
        answer  kSoundComponentPlaySourceBufferSelect, play
        .if dropsOnPause
        answer  kSoundComponentPauseSourceSelect, startOver
        .endif
        .if delegatesLowSelector
        answer  0x7F, delegate
        .endif
        .if refusesHighSelector
        answer  0x1F0, refuse
        .endif
        endanswers

open:   .if touchesHardwareInOpen
        movea.l ASCBase,a0
        clr.b   ascMode(a0)
        .endif
        .if leavesFileOpen
        subq.l  #2,sp
        move.l  (a3),-(sp)
        _OpenComponentResFile
        addq.l  #2,sp
        .endif
        .if leaksSettings
        moveq   #0,d0
        _NewHandle SYS
        subq.l  #2,sp
        move.l  #kOffsetBinary,-(sp)
        pea     shared(pc)
        move.l  a0,-(sp)
        _GetSoundPreference
        addq.l  #2,sp
        .endif
        .if opensMixer
        clr.l   -(sp)
        subq.l  #2,sp
        pea     shared(pc)
        clr.l   -(sp)
        pea     10(sp)
        _OpenMixerSoundComponent
        addq.l  #6,sp
        .endif
        move.l  #Storage.size,d3
        .if storesInApplicationHeap
        move.l  d3,d0
        _NewPtr CLEAR
        beq.s   1f
        rts
1:      move.l  (a3),-(sp)
        move.l  a0,-(sp)
        _SetComponentInstanceStorage
        bra     succeed
        .endif
        bra     allocate

version:
        .if changesA5
        suba.l  a5,a5
        .endif
one:    moveq   #1,d0
        rts

register:
        moveq   #declinesRegister,d0
        rts

tellSource:
        .if forgetsSource
        movea.l (a3),a0
        clr.l   (a0)
        bra     succeed
        .endif
        bra     getSource

play:   .if keepsBuffer
        bra     succeed
        .endif
        .if dropsActions
        clr.l   (a3)
        .endif
startOver:
        .if !ignoresStop
        clr.l   inputLeft(a2)
        .endif
        .if sharesState
        lea     shared(pc),a0
        clr.b   1(a0)
        .endif
        bra     delegate

getInfo:
        movea.l (a3),a0
        cmpi.l  #siSampleSize,4(a3)
        bne.s   1f
        move.w  #8,2*overrunsInfo(a0)
        bra     succeed
1:      cmpi.l  #siCompressionFactor,4(a3)
        bne     delegate
        move.w  #1-hasEmptyPackets,infoSamplesPerPacket(a0)
        move.w  #1,infoBytesPerPacket(a0)
        bra     succeed

setInfo:
        .if refusesSetInfo
        bra     refuse
        .endif
        .if swallowsInfo
        bra     succeed
        .endif
        .if takesValueForAddress
        movea.l (a3),a0
        tst.l   (a0)
        .endif
        bra     delegate

getSourceData:
        .if allocatesInPull
        moveq   #0,d0
        _CompactMem
        .endif
        move.l  inputLeft(a2),d3
        bne.s   1f
        move.l  source(a2),d0
        bsr     pull
        move.l  dataSampleRate(a0),output+dataSampleRate(a2)
        .if fixesRate
        move.l  #0x56EE8BA3,output+dataSampleRate(a2)
        .endif
        move.l  dataBuffer(a0),input(a2)
        move.l  dataSampleCount(a0),d3
        .if countsInWords
        andi.l  #0xFFFF,d3
        .endif
        .if holdsLonePacket
        cmp.l   #1,d3                   | interpolation takes two samples
        bne.s   1f
        moveq   #0,d3
        .endif
        .if failsAtEnd
        bne.s   1f
        moveq   #paramErr,d0
        rts
        .endif
1:      move.l  d3,inputLeft(a2)
        cmp.l   #BLOCK,d3
        bls.s   2f
        move.l  #BLOCK,d3
2:      sub.l   d3,inputLeft(a2)

        lea     output(a2),a0
        movea.l (a3),a1
        move.l  a0,(a1)
        move.l  #kOffsetBinary,dataFormat(a0)
        move.l  #0x10008,dataNumChannels(a0)
        move.l  d3,dataSampleCount(a0)
        .if overstatesCount
        add.l   d3,dataSampleCount(a0)
        .endif
        lea     samples(a2),a1
        move.l  a1,dataBuffer(a0)

        moveq   #-1,d1
        .if sharesState
        lea     shared+1(pc),a0
        addq.b  #1,(a0)
        move.b  (a0),d1
        .endif
        movea.l input(a2),a0
        bra.s   4f
3:      move.b  (a0)+,(a1)
        eor.b   d1,(a1)+
4:      dbra    d3,3b
        move.l  a0,input(a2)
        bra     succeed

shared: .space  SoundComponentData.size
