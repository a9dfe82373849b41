;; What the metering pass adds to the engine. It fills in the names in double braces, mostly from pinned.ts.

(import "env" "rejection" (func $rejection (param i32 i64 i64 i32 i32)))
(import "env" "collect" (func $collect (param i32 i32)))
(import "env" "throwing" (func $throwing (param i32)))
;; END OF IMPORTS

;; $fuel holds the call's budget plus $margin. In the margin the script is interrupted, and below it the engine
;; traps. These are globals rather than memory so that not even a bug in the engine lets a script change them.
(global $fuel (mut i32) (i32.const 1000000000))
(global $margin (mut i32) (i32.const 0))

(func (export "getFuel") (result i32) (i32.sub (i32.sub (global.get $fuel) (global.get $margin)) (global.get $lent)))
(func (export "setFuel") (param $units i32)
  (global.set $lent (i32.const 0))
  (global.set $fuel (i32.add (local.get $units) (global.get $margin))))
(func (export "setMargin") (param $units i32)
  (global.set $fuel (i32.add (global.get $fuel) (local.get $units)))
  (global.set $margin (local.get $units)))
(func (export "stackPointer") (result i32) (global.get $global$0))
(func (export "setStackPointer") (param $address i32) (global.set $global$0 (local.get $address)))
(func (export "heapEnd") (result i32) (i32.load (i32.const {{ADDRESS.sbrk_val}})))
(func (export "heapInUse") (param $runtime i32) (result i32) (i32.load offset={{JSRuntime.malloc_size}} (local.get $runtime)))

;; Upkeep is work that falls on whichever call happens to make a table grow, or lets go of the last hold on something
;; large. $spare is lent to the call meanwhile, and pays if the work turns out long. Within other upkeep it is 0.
(global $spare (mut i32) (i32.const 0))
(global $lent (mut i32) (i32.const 0))
(func (export "getSpare") (result i32) (global.get $spare))
(func (export "setSpare") (param $units i32) (global.set $spare (local.get $units)))

(func $beginUpkeep (result i32) (local $lent i32)
  (local.set $lent (global.get $spare))
  (global.set $spare (i32.const 0))
  (global.set $lent (i32.add (global.get $lent) (local.get $lent)))
  (global.set $fuel (i32.add (global.get $fuel) (local.get $lent)))
  (local.get $lent))

(func $endUpkeep (param $before i32) (param $lent i32) (local $paid i32)
  (global.set $lent (i32.sub (global.get $lent) (local.get $lent)))
  (global.set $fuel (i32.sub (global.get $fuel) (local.get $lent)))
  (global.set $spare (local.get $lent))
  (local.set $paid (i32.sub (local.get $before) (global.get $fuel)))
  (if (i32.gt_s (local.get $paid) (i32.const 10000))
    (then
      (local.set $paid (select (local.get $paid) (local.get $lent) (i32.lt_s (local.get $paid) (local.get $lent))))
      (global.set $spare (i32.sub (local.get $lent) (local.get $paid)))
      (global.set $fuel (i32.add (global.get $fuel) (local.get $paid))))))

(func $payForBytes (param $bytes i32)
  (global.set $fuel (i32.sub (global.get $fuel) (i32.shr_u (local.get $bytes) (i32.const 4))))
  (if (i32.lt_s (global.get $fuel) (i32.const 0)) (then (unreachable))))

(func $meteredCopy (param $to i32) (param $from i32) (param $bytes i32)
  (call $payForBytes (local.get $bytes))
  (memory.copy (local.get $to) (local.get $from) (local.get $bytes)))

(func $meteredFill (param $to i32) (param $byte i32) (param $bytes i32)
  (call $payForBytes (local.get $bytes))
  (memory.fill (local.get $to) (local.get $byte) (local.get $bytes)))

;; The end of the heap, which starts at the top of the C stack: 0x116060.
(data $heapEnd (i32.const {{ADDRESS.sbrk_val}}) "\60\60\11\00")

;; Memory that is used for the first time costs the host page faults, at about twice the cost of a copy.
(func $meteredBreak (param $address i32) (param $end i32)
  (call $payForBytes (i32.shl (i32.sub (local.get $end) (i32.load (local.get $address))) (i32.const 1)))
  (i32.store (local.get $address) (local.get $end)))

;; The stock build counts 8 bytes for every allocation, whatever its size, so its collector lets cycles that hold
;; large buffers fill the memory. This allocator counts what dlmalloc really gives out.
(func $usableSize (param $block i32) (result i32)
  (if (result i32) (local.get $block)
    (then (i32.sub (i32.and (i32.load (i32.sub (local.get $block) (i32.const 4))) (i32.const -8)) (i32.const 4)))
    (else (i32.const 0))))

(func $count (param $state i32) (param $bytes i32)
  (i32.store offset=4 (local.get $state) (i32.add (i32.load offset=4 (local.get $state)) (local.get $bytes))))

(func $allocate (param $state i32) (param $bytes i32) (result i32) (local $block i32)
  (local.set $block (call {{EXPORTS.malloc}} (local.get $bytes)))
  (call $count (local.get $state) (call $usableSize (local.get $block)))
  (local.get $block))

(func $free (param $state i32) (param $block i32)
  (call $count (local.get $state) (i32.sub (i32.const 0) (call $usableSize (local.get $block))))
  (call {{EXPORTS.free}} (local.get $block)))

(func $reallocate (param $state i32) (param $block i32) (param $bytes i32) (result i32)
  (local $others i32) (local $before i32) (local $lent i32)
  (local.set $before (global.get $fuel))
  (local.set $lent (call $beginUpkeep))
  (local.set $others (i32.sub (i32.load offset=4 (local.get $state)) (call $usableSize (local.get $block))))
  ;; The stock js_realloc, from the engine's table of default functions.
  (local.set $block
    (call_indirect (param i32 i32 i32) (result i32)
      (local.get $state) (local.get $block) (local.get $bytes) (i32.load (i32.const {{ADDRESS.js_def_realloc}}))))
  (call $endUpkeep (local.get $before) (local.get $lent))
  (if (i32.or (local.get $block) (i32.eqz (local.get $bytes)))
    (then (i32.store offset=4 (local.get $state) (i32.add (local.get $others) (call $usableSize (local.get $block))))))
  (local.get $block))

(elem $additions (i32.const {{TABLE.0}}) $allocate $free $reallocate $usableSize $rejection)

;; Gives a new runtime the allocator above, and reports its unhandled rejections.
(func (export "adoptRuntime") (param $runtime i32) (param $bytesInUse i32)
  (i32.store offset=0 (i32.add (local.get $runtime) (i32.const {{JSRuntime.mf}})) (i32.const {{TABLE.0}}))
  (i32.store offset=4 (i32.add (local.get $runtime) (i32.const {{JSRuntime.mf}})) (i32.const {{TABLE.1}}))
  (i32.store offset=8 (i32.add (local.get $runtime) (i32.const {{JSRuntime.mf}})) (i32.const {{TABLE.2}}))
  (i32.store offset=12 (i32.add (local.get $runtime) (i32.const {{JSRuntime.mf}})) (i32.const {{TABLE.3}}))
  (i32.store offset={{JSRuntime.malloc_size}} (local.get $runtime) (local.get $bytesInUse))
  (i32.store offset={{JSRuntime.host_promise_rejection_tracker}} (local.get $runtime) (i32.const {{TABLE.4}})))

;; Makes or resizes a block that counts as the script's own.
(func (export "resize") (param $runtime i32) (param $block i32) (param $bytes i32) (result i32)
  (call $reallocate
    (i32.add (local.get $runtime) (i32.const {{JSRuntime.malloc_state}})) (local.get $block) (local.get $bytes)))

;; The engine calls $collect in place of its collector, and the host decides whether to run it, and when next.
(func (export "runCollector") (param $runtime i32)
  (call {{FUNCTIONS.JS_RunGCInternal}} (local.get $runtime) (i32.const 1)))
(func (export "collectAt") (param $runtime i32) (param $bytes i32)
  (i32.store offset={{JSRuntime.malloc_gc_threshold}} (local.get $runtime) (local.get $bytes)))
(func $keepThreshold (param i32 i32))

;; Seeds Math.random.
(func (export "seedContext") (param $context i32) (param $seed i64)
  (i64.store offset={{JSContext.random_state}} (local.get $context) (local.get $seed)))

;; memory.copy and memory.fill for a mod's own Wasm, whose memory is $size bytes of this one, from $base on.
(func $admitBulk (param $at i32) (param $bytes i32) (param $size i32) (local $left i64)
  (if (i64.gt_u
        (i64.add (i64.extend_i32_u (local.get $at)) (i64.extend_i32_u (local.get $bytes)))
        (i64.extend_i32_u (local.get $size)))
    (then (i32.store (i32.const -1) (i32.const 0))))
  (local.set $left
    (i64.sub (i64.load (i32.const {{GAUGE.fuel}}))
      (i64.mul (i64.extend_i32_u (local.get $bytes)) (i64.const {{PRICE.bulkByte}}))))
  (i64.store (i32.const {{GAUGE.fuel}}) (local.get $left))
  (if (i64.lt_s (local.get $left) (i64.const 0)) (then (unreachable))))

(func (export "moduleCopy") (param $to i32) (param $from i32) (param $bytes i32) (param $base i32) (param $size i32)
  (call $admitBulk
    (select (local.get $to) (local.get $from) (i32.gt_u (local.get $to) (local.get $from)))
    (local.get $bytes) (local.get $size))
  (memory.copy
    (i32.add (local.get $to) (local.get $base)) (i32.add (local.get $from) (local.get $base)) (local.get $bytes)))

(func (export "moduleFill") (param $to i32) (param $byte i32) (param $bytes i32) (param $base i32) (param $size i32)
  (call $admitBulk (local.get $to) (local.get $bytes) (local.get $size))
  (memory.fill (i32.add (local.get $to) (local.get $base)) (local.get $byte) (local.get $bytes)))
