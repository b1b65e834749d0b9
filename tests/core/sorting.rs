//! The shared sort against the standard library's.

#[test]
fn it_sorts_stably() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..200 {
        let mut items: Vec<(u8, usize)> = (0..length).map(|place| (random.u8(..20), place)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        twinstack::sorting::by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
