/// The items of both ascending lists. The shorter list sets the cost, so a hub costs little.
#[inline]
pub(crate) fn shared<'a>(first: &'a [u32], second: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
    let (short, long) = if first.len() <= second.len() {
        (first, second)
    } else {
        (second, first)
    };
    (short.iter().copied()).filter(move |item| long.binary_search(item).is_ok())
}
