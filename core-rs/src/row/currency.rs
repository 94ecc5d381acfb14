/// An ISO 4217 code as three bytes, or a sign that several currencies share. Zero is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Currency(pub(crate) u64);

/// The shared signs, each stored as its position from 1, so add only at the end.
const SHARED: [&str; 6] = [
    "USD CAD AUD NZD HKD SGD TWD BBD BMD BND BSD BZD FJD GYD JMD KYD LRD NAD SBD SRD TTD XCD ZWL \
     MXN ARS CLP COP CUP DOP PHP UYU BRL CVE MOP NIO TOP WST",
    "GBP EGP FKP GIP LBP SDG SHP SSP SYP",
    "JPY CNY",
    "SEK NOK DKK ISK",
    "CHF XOF XAF XPF BIF CDF DJF GNF KMF RWF",
    "INR PKR LKR NPR MUR SCR",
];

impl Currency {
    pub const NONE: Self = Self(0);

    /// From a code or a sign. One we do not know is none, and rules nothing out.
    pub fn read(text: &str) -> Self {
        if text.is_empty() {
            return Self::NONE;
        }
        let text = text.trim().to_lowercase();
        let code = match &text[..] {
            "$" | "dollar" | "dollars" => return Self(1),
            "£" | "p" => return Self(2),
            "¥" | "￥" | "元" => return Self(3),
            "kr" => return Self(4),
            "fr" | "cfa" | "fcfa" => return Self(5),
            "rs" => return Self(6),
            "€" | "euro" | "euros" => "eur",
            "us$" => "usd",
            "a$" | "au$" => "aud",
            "c$" | "ca$" => "cad",
            "nz$" => "nzd",
            "r$" => "brl",
            "hk$" => "hkd",
            "s$" => "sgd",
            "mx$" => "mxn",
            "rd$" => "dop",
            "s/" => "pen",
            "ksh" => "kes",
            "zł" | "zl" => "pln",
            "kč" | "kc" => "czk",
            "kn" => "hrk",
            "km" => "bam",
            "ft" => "huf",
            "lei" => "ron",
            "лв" => "bgn",
            "₽" | "руб" => "rub",
            "₴" | "грн" => "uah",
            "din" | "дин" => "rsd",
            "₺" | "tl" => "try",
            "sfr" => "chf",
            "rp" => "idr",
            "rm" => "myr",
            "円" => "jpy",
            "rmb" => "cny",
            "₩" | "원" => "krw",
            "₹" => "inr",
            "₪" | "nis" => "ils",
            "₫" => "vnd",
            "฿" => "thb",
            "₱" => "php",
            "₦" => "ngn",
            other => other,
        };
        Self::of_code(code)
    }

    fn of_code(code: &str) -> Self {
        let is_code = code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_alphabetic());
        let letters = code.bytes().filter(|_| is_code).map(|byte| byte.to_ascii_uppercase());
        Self(letters.fold(0, |packed, letter| packed << 8 | u64::from(letter)))
    }

    pub fn can_be(self, other: Self) -> bool {
        let (sign, code) = (self.min(other), self.max(other));
        let shares = |codes: &&str| codes.split(' ').any(|each| Self::of_code(each) == code);
        sign == code || sign == Self::NONE || SHARED.get(sign.0 as usize - 1).is_some_and(shares)
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::NONE { other } else { self }
    }
}
