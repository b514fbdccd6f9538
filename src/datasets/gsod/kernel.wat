;; The hot loop: checks and decodes a run of rows from one station and year. kernel.ts fills the tables and calls it.
(module
  (memory (export "memory") 10)

  ;; Where the tables are in memory.
  (global $lowest (export "lowest") i32 (i32.const 0))     ;; for each position in a row, the lowest byte allowed there
  (global $spans (export "spans") i32 (i32.const 1024))    ;; how far above that the byte may be
  (global $flags (export "flags") i32 (i32.const 2048))    ;; for each character, its code if it is a flag, or else 0
  (global $slots (export "slots") i32 (i32.const 4096))    ;; for each month * 100 + day, its slot as 16 bits, or -1
  (global $result (export "result") i32 (i32.const 24576)) ;; for each row, slot << 21 | hundredths << 7 | flag

  ;; The shape of a row: its length with the line end, its delimiter or 0, and where its fields start.
  (global $length (export "length") (mut i32) (i32.const 0))
  (global $delimiter (export "delimiter") (mut i32) (i32.const 0))
  (global $usaf (export "usaf") (mut i32) (i32.const 0))
  (global $wban (export "wban") (mut i32) (i32.const 0))
  (global $year (export "year") (mut i32) (i32.const 0))
  (global $month (export "month") (mut i32) (i32.const 0))
  (global $day (export "day") (mut i32) (i32.const 0))
  (global $amount (export "amount") (mut i32) (i32.const 0))
  (global $flag (export "flag") (mut i32) (i32.const 0))

  ;; Returns the number of rows read. It stops at the first that is of another shape, station or year.
  (func (export "readRun") (param $row i32) (param $end i32) (param $noSuchSlot i32) (result i32)
    (local $first i32) (local $count i32) (local $at i32) (local $last i32) (local $slot i32) (local $tens i32) (local $code i32)
    (local $bytes v128) (local $span v128) (local $bad v128) (local $quotes v128) (local $delimiters v128)

    (local.set $first (local.get $row))
    (local.set $last (i32.sub (global.get $length) (i32.const 16)))
    (local.set $quotes (i8x16.splat (i32.const 34)))
    (local.set $delimiters (i8x16.splat (global.get $delimiter)))

    (block $done
      (loop $rows
        (br_if $done (i32.gt_u (i32.add (local.get $row) (global.get $length)) (local.get $end)))

        ;; Every byte must be in its range, sixteen at a time. The row's last sixteen go first, and may overlap the rest.
        (local.set $at (local.get $last))
        (loop $blocks
          (local.set $bytes (v128.load (i32.add (local.get $row) (local.get $at))))
          (local.set $span (v128.load (i32.add (global.get $spans) (local.get $at))))
          (local.set $bad
            (v128.or (local.get $bad)
              (i8x16.sub_sat_u
                (i8x16.sub (local.get $bytes) (v128.load (i32.add (global.get $lowest) (local.get $at))))
                (local.get $span))))
          ;; In delimited text, no quote or delimiter may stand where the shape has none.
          (if (global.get $delimiter)
            (then
              (local.set $bad
                (v128.or (local.get $bad)
                  (v128.and (local.get $span)
                    (v128.or
                      (i8x16.eq (local.get $bytes) (local.get $quotes))
                      (i8x16.eq (local.get $bytes) (local.get $delimiters))))))))
          (br_if $blocks
            (i32.ge_s (local.tee $at (i32.and (i32.sub (local.get $at) (i32.const 1)) (i32.const -16))) (i32.const 0))))
        (br_if $done (v128.any_true (local.get $bad)))

        ;; The six bytes of USAF, the five of WBAN and the four of the year must be those of the first row.
        (br_if $done
          (i64.ne (i64.const 0)
            (i64.or
              (i64.or
                (i64.shl
                  (i64.xor
                    (i64.load (i32.add (local.get $row) (global.get $usaf)))
                    (i64.load (i32.add (local.get $first) (global.get $usaf))))
                  (i64.const 16))
                (i64.shl
                  (i64.xor
                    (i64.load (i32.add (local.get $row) (global.get $wban)))
                    (i64.load (i32.add (local.get $first) (global.get $wban))))
                  (i64.const 24)))
              (i64.xor
                (i64.load32_u (i32.add (local.get $row) (global.get $year)))
                (i64.load32_u (i32.add (local.get $first) (global.get $year)))))))

        ;; The digits are known to be digits by now. 53328 is 1111 times the code of "0".
        (local.set $at (i32.add (local.get $row) (global.get $month)))
        (local.set $slot
          (i32.add
            (i32.mul (i32.load8_u (local.get $at)) (i32.const 1000))
            (i32.mul (i32.load8_u offset=1 (local.get $at)) (i32.const 100))))
        (local.set $at (i32.add (local.get $row) (global.get $day)))
        (local.set $slot
          (i32.add (local.get $slot)
            (i32.add (i32.mul (i32.load8_u (local.get $at)) (i32.const 10)) (i32.load8_u offset=1 (local.get $at)))))
        (local.set $at (i32.shl (i32.sub (local.get $slot) (i32.const 53328)) (i32.const 1)))
        (local.set $slot (i32.load16_s (i32.add (global.get $slots) (local.get $at))))
        (br_if $done (i32.lt_s (local.get $slot) (i32.const 0)))
        (br_if $done (i32.eq (local.get $slot) (local.get $noSuchSlot)))

        (local.set $code (i32.load8_u (i32.add (local.get $row) (global.get $flag))))
        (local.set $code (i32.load8_u (i32.add (global.get $flags) (local.get $code))))
        (br_if $done (i32.eqz (local.get $code)))

        ;; The amount is "dd.dd" or " d.dd". 5328 is 111 times the code of "0".
        (local.set $at (i32.add (local.get $row) (global.get $amount)))
        (local.set $tens (i32.sub (i32.load8_u (local.get $at)) (i32.const 48)))
        (local.set $tens (select (i32.const 0) (local.get $tens) (i32.eq (local.get $tens) (i32.const -16))))
        ;; From 70 inches on, only 99.99 is read here. The parser knows the world record. 0x39392e39 is "9.99".
        (br_if $done
          (i32.and
            (i32.gt_u (local.get $tens) (i32.const 6))
            (i32.or
              (i32.ne (local.get $tens) (i32.const 9))
              (i32.ne (i32.load offset=1 (local.get $at)) (i32.const 0x39392e39)))))
        (i32.store (i32.add (global.get $result) (i32.shl (local.get $count) (i32.const 2)))
          (i32.or
            (i32.or (i32.shl (local.get $slot) (i32.const 21)) (local.get $code))
            (i32.shl
              (i32.add
                (i32.add
                  (i32.mul (local.get $tens) (i32.const 1000))
                  (i32.mul (i32.load8_u offset=1 (local.get $at)) (i32.const 100)))
                (i32.add
                  (i32.mul (i32.load8_u offset=3 (local.get $at)) (i32.const 10))
                  (i32.sub (i32.load8_u offset=4 (local.get $at)) (i32.const 5328))))
              (i32.const 7))))

        (local.set $count (i32.add (local.get $count) (i32.const 1)))
        (local.set $row (i32.add (local.get $row) (global.get $length)))
        (br $rows)))
    (local.get $count)))
