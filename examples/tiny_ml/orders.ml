# Each order keeps its items beside their total, though nothing reads the items again.

fun range(low, high) =
  if high < low then [] else low :: range(low + 1, high)

fun map(f, xs) =
  case xs of [] => [] | x :: rest => f(x) :: map(f, rest)

fun sum(xs, total) =
  case xs of [] => total | x :: rest => sum(rest, total + x)

fun order(day) =
  let items = range(day, day + 999) in (sum(items, 0), items)

print
  let orders = map(order, range(1, 4000)) in
  let tax = 3 in
  sum(map(fn (order) => let (total, items) = order in total + tax, orders), 0)
