use fastrand::Rng;
use shelftag_reader::split_all;

/// Stray quotes are read by rules of our own, but well-formed CSV must read as anyone's does.
#[test]
fn what_the_csv_crate_writes_is_read_back_cell_for_cell() {
    let pieces =
        ["a", "é", " ", ",", ";", "\t", "\"", "\n", "\r", "\r\n", "Cheese and more cheese"];
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        let (separator, width) = (*rng.choice(b",;\t|").unwrap(), rng.usize(2..5));
        let mut cell = |_| (0..rng.usize(..5)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let rows: Vec<Vec<String>> = (0..3).map(|_| (0..width).map(&mut cell).collect()).collect();

        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let read: Vec<_> = split_all(&text, separator, true).map(|(_, cells)| cells).collect();
        assert_eq!(read, rows, "{text:?}");
    }
}
