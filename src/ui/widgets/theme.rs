//! Colours, fonts and spacing of the light and the dark theme.

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{
    Color32, Context, CornerRadius, FontData, FontFamily, FontId, RichText, Stroke, TextStyle, Theme, Ui,
    vec2,
};
use lucide_icons::Icon;

use crate::relay::Severity;
use crate::ui::live::Mode;

pub struct Colours {
    pub panel: Color32,
    pub canvas: Color32,
    pub control: Color32,
    pub border: Color32,
    pub grid: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub unpowered: Color32,
    pub accent: Color32,
    pub power: Color32,
    pub online: Color32,
    pub forced: Color32,
    pub comment: Color32,
    /// Numbers, and their wires.
    pub value: Color32,
    pub error: Color32,
    pub warning: Color32,
    /// Text on any of the strong colours.
    pub on_strong: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

static LIGHT: Colours = Colours {
    panel: rgb(0xF3F4F6),
    canvas: rgb(0xFFFFFF),
    control: rgb(0xE3E6EB),
    border: rgb(0xCDD2DA),
    grid: rgb(0xEEF0F3),
    text: rgb(0x14181F),
    weak: rgb(0x555E6C),
    unpowered: rgb(0x737C8A),
    accent: rgb(0x1F62D0),
    power: rgb(0x0A8040),
    online: rgb(0xB9500A),
    forced: rgb(0x9327BD),
    comment: rgb(0x3C5F94),
    value: rgb(0x0B6E99),
    error: rgb(0xC62626),
    warning: rgb(0x946200),
    on_strong: rgb(0xFFFFFF),
};

static DARK: Colours = Colours {
    panel: rgb(0x21252C),
    canvas: rgb(0x15181D),
    control: rgb(0x333944),
    border: rgb(0x3D4450),
    grid: rgb(0x20242B),
    text: rgb(0xE9ECF1),
    weak: rgb(0xA3ACBA),
    unpowered: rgb(0x7F8896),
    accent: rgb(0x6FA8FF),
    power: rgb(0x3FD483),
    online: rgb(0xFFA24D),
    forced: rgb(0xDC94FA),
    comment: rgb(0x93B4E3),
    value: rgb(0x5CC8F0),
    error: rgb(0xFF7B72),
    warning: rgb(0xE8BD4A),
    on_strong: rgb(0x101318),
};

impl Colours {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    pub fn mode(&self, mode: Mode) -> Color32 {
        match mode {
            Mode::Edit => self.accent,
            Mode::Simulate => self.power,
            Mode::Online => self.online,
        }
    }

    pub fn severity(&self, severity: Severity) -> (Icon, Color32) {
        match severity {
            Severity::Error => (Icon::CircleX, self.error),
            Severity::Warning => (Icon::TriangleAlert, self.warning),
        }
    }

    /// A pale, opaque version of `colour` to put text on.
    pub fn wash(&self, colour: Color32) -> Color32 {
        self.canvas.lerp_to_gamma(colour, 0.16)
    }
}

pub fn icon_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("icons".into()))
}

pub fn icon(icon: Icon) -> RichText {
    RichText::new(icon.unicode()).font(icon_font(15.0))
}

pub fn install(ctx: &Context) {
    let family = InsertFontFamily { family: icon_font(0.0).family, priority: FontPriority::Highest };
    ctx.add_font(FontInsert::new(
        "icons",
        FontData::from_static(lucide_icons::LUCIDE_FONT_BYTES),
        vec![family],
    ));
    ctx.options_mut(|options| {
        options.zoom_with_keyboard = false;
        options.quit_shortcuts.clear();
        // A field must hand over its text before a press elsewhere changes what it stands for.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
    for (theme, colours) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| dress(style, colours));
    }
}

fn dress(style: &mut egui::Style, colours: &Colours) {
    let sizes = [
        (TextStyle::Small, 11.5),
        (TextStyle::Body, 13.5),
        (TextStyle::Button, 13.5),
        (TextStyle::Heading, 17.0),
    ];
    style.text_styles.extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.combo_height = 380.0;
    style.spacing.tooltip_width = 380.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
        (colours.panel, colours.panel, colours.canvas);
    (visuals.error_fg_color, visuals.warn_fg_color) = (colours.error, colours.warning);
    (visuals.weak_text_color, visuals.hyperlink_color) = (Some(colours.weak), colours.accent);
    visuals.faint_bg_color = colours.grid;
    visuals.window_stroke = Stroke::new(1.0, colours.border);
    visuals.selection.bg_fill = colours.canvas.lerp_to_gamma(colours.accent, 0.28);
    visuals.selection.stroke = Stroke::new(1.0, colours.text);
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, colours.border);
    widgets.noninteractive.fg_stroke.color = colours.text;
    let pressed = colours.control.lerp_to_gamma(colours.accent, 0.2);
    for (widget, fill, border) in [
        (&mut widgets.inactive, colours.control, colours.border),
        (&mut widgets.hovered, pressed, colours.accent),
        (&mut widgets.active, pressed, colours.accent),
        (&mut widgets.open, pressed, colours.border),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, Stroke::new(1.0, border));
        (widget.fg_stroke.color, widget.corner_radius, widget.expansion) =
            (colours.text, CornerRadius::same(4), 0.0);
    }
}
