//! Writing SVG. Coordinates are pixels, with the second one running down.

/// How the open end of an arc is marked.
pub(crate) const OPEN_END: &str = r##"fill="#fff" stroke="#1f5fbf" stroke-width="1.5""##;

/// A picture on a white ground. A `style` is a list of attributes, and never a user's text.
pub(crate) struct Svg(String);

/// A coordinate to a hundredth of a pixel.
fn pixels(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn pair([x, y]: [f64; 2]) -> String {
    format!("{},{}", pixels(x), pixels(y))
}

/// `text` as character data. What XML forbids becomes a space.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Svg {
    pub fn new([width, height]: [f64; 2], title: &str) -> Self {
        let [width, height] = [width, height].map(f64::ceil);
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
            escaped(title)
        ))
    }

    /// Gives `style` to all that `draw` adds.
    pub fn group(&mut self, style: &str, draw: impl FnOnce(&mut Self)) {
        self.0 += &format!("<g {style}>\n");
        draw(self);
        self.0 += "</g>\n";
    }

    /// As [`group`](Self::group), and shows only what lies inside `outline`. A picture has one such part.
    pub fn clipped(&mut self, outline: &[[f64; 2]], style: &str, draw: impl FnOnce(&mut Self)) {
        self.0 += "<clipPath id=\"frame\">\n";
        self.polygon(outline, "");
        self.0 += "</clipPath>\n";
        self.group(&format!("clip-path=\"url(#frame)\" {style}"), draw);
    }

    /// A path with the commands `data`.
    pub fn path(&mut self, data: &str, style: &str) {
        self.0 += &format!("<path d=\"{data}\"{}{style}/>\n", if style.is_empty() { "" } else { " " });
    }

    pub fn polyline(&mut self, points: &[[f64; 2]], style: &str) {
        self.path(&Self::segments(points), style);
    }

    pub fn polygon(&mut self, points: &[[f64; 2]], style: &str) {
        self.path(&(Self::segments(points) + "Z"), style);
    }

    fn segments(points: &[[f64; 2]]) -> String {
        format!("M{}", points.iter().copied().map(pair).collect::<Vec<_>>().join(" "))
    }

    /// Cubic arcs through `points`, with a continuous tangent; also at the ends if they are equal and `closed`.
    pub fn smooth(&mut self, points: &[[f64; 2]], closed: bool, style: &str) {
        let mut points = points.to_vec();
        points.dedup();
        let Some(last) = points.len().checked_sub(1) else { return };
        let chord = |i: usize| [0, 1].map(|axis| points[i + 1][axis] - points[i][axis]);
        let length = |[x, y]: [f64; 2]| x.hypot(y);
        // The tangent of the circle through three neighbours: the shorter chord weighs more.
        let tangent = |i: usize| {
            let before = chord(i.checked_sub(1).unwrap_or(if closed { last - 1 } else { 0 }));
            let after = chord(if i < last { i } else { usize::from(!closed) * (last - 1) });
            let (a, b) = (length(before), length(after));
            [0, 1].map(|axis| (before[axis] * (b / a) + after[axis] * (a / b)) / (a + b))
        };
        let mut data = format!("M{}", pair(points[0]));
        for i in 0..last {
            let reach = length(chord(i)) / 3.0;
            let handle = |i: usize, reach: f64| pair([0, 1].map(|axis| points[i][axis] + reach * tangent(i)[axis]));
            data += &format!("C{} {} {}", handle(i, reach), handle(i + 1, -reach), pair(points[i + 1]));
        }
        self.path(&if closed || last == 0 { data + "Z" } else { data }, style);
    }

    pub fn circle(&mut self, [x, y]: [f64; 2], radius: f64, style: &str) {
        self.0 += &format!("<circle cx=\"{}\" cy=\"{}\" r=\"{radius}\" {style}/>\n", pixels(x), pixels(y));
    }

    pub fn text(&mut self, [x, y]: [f64; 2], text: &str, style: &str) {
        self.0 += &format!("<text x=\"{}\" y=\"{}\" {style}>{}</text>\n", pixels(x), pixels(y), escaped(text));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}
