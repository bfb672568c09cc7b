;; The filters' inner loops. kernels.ts says what they do, and plain-kernels.ts is their twin, rounding for rounding.
;; Addresses are in bytes. A float takes 4, and a vector 16.
(module
  (import "host" "memory" (memory 0))
  (import "host" "makeKernel" (func $makeKernel (param $phase i32) (result i32)))

  (func (export "convolve")
    (param $index f64) (param $step f64) (param $origin f64) (param $row i32) (param $out i32) (param $count i32)
    (param $kernelSize i32) (param $phases f64) (param $stride i32)
    (local $at f64) (local $input i32) (local $end i32) (local $kernel i32) (local $next i32)
    (local $low v128) (local $high v128) (local $before v128) (local $after v128)
    (loop $frames
      (local.set $at (f64.mul (local.get $index) (local.get $step)))
      (local.set $input (i32.add (local.get $row)
        (i32.shl (i32.trunc_f64_s (f64.sub (f64.floor (local.get $at)) (local.get $origin))) (i32.const 2))))
      (local.set $end (i32.add (local.get $input) (local.get $kernelSize)))
      (local.set $at (f64.mul (f64.sub (local.get $at) (f64.floor (local.get $at))) (local.get $phases)))
      (local.set $kernel (i32.mul (i32.trunc_f64_s (local.get $at)) (local.get $kernelSize)))
      (local.set $next (i32.add (local.get $kernel) (local.get $kernelSize)))

      ;; The input under two neighbouring kernels, eight taps at a time
      (local.set $before (v128.const f32x4 0 0 0 0))
      (local.set $after (v128.const f32x4 0 0 0 0))
      (loop $taps
        (local.set $low (v128.load (local.get $input)))
        (local.set $high (v128.load offset=16 (local.get $input)))
        (local.set $before (f32x4.add (local.get $before) (f32x4.add
          (f32x4.mul (local.get $low) (v128.load (local.get $kernel)))
          (f32x4.mul (local.get $high) (v128.load offset=16 (local.get $kernel))))))
        (local.set $after (f32x4.add (local.get $after) (f32x4.add
          (f32x4.mul (local.get $low) (v128.load (local.get $next)))
          (f32x4.mul (local.get $high) (v128.load offset=16 (local.get $next))))))
        (local.set $kernel (i32.add (local.get $kernel) (i32.const 32)))
        (local.set $next (i32.add (local.get $next) (i32.const 32)))
        (br_if $taps (i32.ne (local.tee $input (i32.add (local.get $input) (i32.const 32))) (local.get $end))))

      ;; A blend of the two
      (local.set $before (f32x4.add (local.get $before) (f32x4.mul
        (f32x4.sub (local.get $after) (local.get $before))
        (f32x4.splat (f32.demote_f64 (f64.sub (local.get $at) (f64.floor (local.get $at))))))))
      (f32.store (local.get $out) (f32.add
        (f32.add (f32x4.extract_lane 0 (local.get $before)) (f32x4.extract_lane 1 (local.get $before)))
        (f32.add (f32x4.extract_lane 2 (local.get $before)) (f32x4.extract_lane 3 (local.get $before)))))

      (local.set $out (i32.add (local.get $out) (local.get $stride)))
      (local.set $index (f64.add (local.get $index) (f64.const 1)))
      (br_if $frames (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

  (func (export "addSteps")
    (param $i i32) (param $end i32) (param $last i32) (param $slope f32)
    (param $first f64) (param $period f64) (param $origin f64) (param $scale f64) (param $pageStart f64)
    (param $sum i32) (param $kernelByPhase i32) (param $kernelSize i32)
    (local $byte i32) (local $place i32) (local $phase i32) (local $kernel i32) (local $at i32) (local $stop i32)
    (local $size v128)
    (loop $bytes
      (if (i32.ne (local.tee $byte (i32.load8_u (local.get $i))) (local.get $last)) (then
        ;; Where the step falls, to 14 binary places of a frame, and the kernel for that phase
        (local.set $place (i32.trunc_f64_s (f64.nearest (f64.mul (f64.const 0x4000) (f64.sub
          (f64.mul (local.get $scale) (f64.sub
            (f64.mul (f64.add (local.get $first) (f64.convert_i32_s (local.get $i))) (local.get $period))
            (local.get $origin)))
          (local.get $pageStart))))))
        (local.set $phase (i32.and (local.get $place) (i32.const 0x3fff)))
        (local.set $kernel (i32.load (i32.add (local.get $kernelByPhase) (i32.shl (local.get $phase) (i32.const 2)))))
        (if (i32.eqz (local.get $kernel)) (then (local.set $kernel (call $makeKernel (local.get $phase)))))

        (local.set $size (f32x4.splat
          (f32.mul (f32.convert_i32_s (i32.sub (local.get $byte) (local.get $last))) (local.get $slope))))
        (local.set $last (local.get $byte))

        ;; sum += size * kernel, from the next frame on, in aligned vectors
        (local.set $at (i32.shl (i32.add (i32.shr_s (local.get $place) (i32.const 14)) (i32.const 1)) (i32.const 2)))
        (local.set $kernel (i32.sub (local.get $kernel) (i32.and (local.get $at) (i32.const 15))))
        (local.set $at (i32.add (local.get $sum) (i32.and (local.get $at) (i32.const -16))))
        (local.set $stop (i32.add (local.get $at) (local.get $kernelSize)))
        (loop $fours
          (v128.store (local.get $at) (f32x4.add (v128.load (local.get $at))
            (f32x4.mul (local.get $size) (v128.load (local.get $kernel)))))
          (v128.store offset=16 (local.get $at) (f32x4.add (v128.load offset=16 (local.get $at))
            (f32x4.mul (local.get $size) (v128.load offset=16 (local.get $kernel)))))
          (v128.store offset=32 (local.get $at) (f32x4.add (v128.load offset=32 (local.get $at))
            (f32x4.mul (local.get $size) (v128.load offset=32 (local.get $kernel)))))
          (v128.store offset=48 (local.get $at) (f32x4.add (v128.load offset=48 (local.get $at))
            (f32x4.mul (local.get $size) (v128.load offset=48 (local.get $kernel)))))
          (local.set $kernel (i32.add (local.get $kernel) (i32.const 64)))
          (local.set $at (i32.add (local.get $at) (i32.const 64)))
          (br_if $fours (i32.ge_u (i32.sub (local.get $stop) (local.get $at)) (i32.const 64))))
        (if (i32.ne (local.get $at) (local.get $stop)) (then (loop $rest
          (v128.store (local.get $at) (f32x4.add (v128.load (local.get $at))
            (f32x4.mul (local.get $size) (v128.load (local.get $kernel)))))
          (local.set $kernel (i32.add (local.get $kernel) (i32.const 16)))
          (br_if $rest (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $stop))))))))
      (br_if $bytes (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end)))))

  (func (export "ring")
    (param $sum i32) (param $count i32) (param $state i32) (param $out i32) (param $stride i32) (param $twin i32)
    (param $lowPass1 f64) (param $lowPass2 f64) (param $amplifier f64) (param $coupling f64)
    (local $low f64) (local $low1 f64) (local $low2 f64) (local $amplified f64) (local $coupled f64) (local $sample i32)
    (local.set $low1 (f64.load (local.get $state)))
    (local.set $low2 (f64.load offset=8 (local.get $state)))
    (local.set $amplified (f64.load offset=16 (local.get $state)))
    (local.set $coupled (f64.load offset=24 (local.get $state)))
    (loop $frames
      (local.set $low (f64.add
        (f64.add (f64.promote_f32 (f32.load (local.get $sum))) (f64.mul (local.get $lowPass2) (local.get $low2)))
        (f64.mul (local.get $lowPass1) (local.get $low1))))
      (local.set $low2 (local.get $low1))
      (local.set $low1 (local.get $low))
      (local.set $amplified (f64.add (local.get $low) (f64.mul (local.get $amplifier) (local.get $amplified))))
      (local.set $coupled (f64.add (local.get $amplified) (f64.mul (local.get $coupling) (local.get $coupled))))

      ;; Truncation rounds down only above zero
      (local.set $sample (i32.sub
        (i32.trunc_sat_f64_s (f64.add (f64.add (local.get $coupled) (f64.const 0x100000)) (f64.const 0.5)))
        (i32.const 0x100000)))
      (if (i32.ne (local.get $sample) (i32.extend16_s (local.get $sample))) (then
        (local.set $sample (i32.xor (i32.shr_s (local.get $sample) (i32.const 31)) (i32.const 0x7fff)))))
      (i32.store16 (local.get $out) (local.get $sample))
      (i32.store16 (i32.add (local.get $out) (local.get $twin)) (local.get $sample))

      (local.set $sum (i32.add (local.get $sum) (i32.const 4)))
      (local.set $out (i32.add (local.get $out) (local.get $stride)))
      (br_if $frames (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
    (f64.store (local.get $state) (local.get $low1))
    (f64.store offset=8 (local.get $state) (local.get $low2))
    (f64.store offset=16 (local.get $state) (local.get $amplified))
    (f64.store offset=24 (local.get $state) (local.get $coupled))))
