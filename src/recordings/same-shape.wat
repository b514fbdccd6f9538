;; Counts how many rows in a run have a given shape, sixteen bytes at a time. See same-shape.ts.
;; After a change, run `npx tsx scripts/build-kernel.ts`.
(module
  ;; 0: the lowest byte allowed at each position of a row. 1024: how far above it a byte may lie.
  (memory (export "memory") 9)

  (func (export "countRows") (param $row i32) (param $end i32) (param $length i32) (param $delimiter i32) (result i32)
    (local $count i32) (local $at i32) (local $last i32)
    (local $bytes v128) (local $span v128) (local $bad v128) (local $delimiters v128)
    (local.set $last (i32.sub (local.get $length) (i32.const 16)))
    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (block $done
      (loop $rows
        (br_if $done (i32.gt_u (i32.add (local.get $row) (local.get $length)) (local.get $end)))
        (local.set $at (i32.const 0))
        (loop $blocks
          ;; The last block overlaps the one before, so that it ends with the row.
          (local.set $at (select (local.get $at) (local.get $last) (i32.lt_u (local.get $at) (local.get $last))))
          (local.set $bytes (v128.load (i32.add (local.get $row) (local.get $at))))
          (local.set $span (v128.load offset=1024 (local.get $at)))
          (local.set $bad
            (v128.or
              (local.get $bad)
              (v128.or
                ;; A byte out of its range.
                (i8x16.sub_sat_u (i8x16.sub (local.get $bytes) (v128.load (local.get $at))) (local.get $span))
                ;; A quote or a delimiter where the shape has none.
                (v128.and
                  (local.get $span)
                  (v128.or
                    (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 34)))
                    (i8x16.eq (local.get $bytes) (local.get $delimiters)))))))
          (br_if $blocks (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))
        (br_if $done (v128.any_true (local.get $bad)))
        (local.set $count (i32.add (local.get $count) (i32.const 1)))
        (local.set $row (i32.add (local.get $row) (local.get $length)))
        (br $rows)))
    (local.get $count)))
