//! The flags of zbarimg that scripts pass from habit, and that change nothing here.

use clap::Args;

#[derive(Args)]
pub struct Habits {
    #[arg(long, hide = true)]
    nodbus: bool,

    #[arg(short = 'D', long, hide = true)]
    nodisplay: bool,

    #[arg(short = 'S', long, value_name = "CONFIG", hide = true, value_parser = parse_setting)]
    set: Vec<()>,
}

/// Accepts the settings that ask for QR codes alone, or for their bytes as they are.
fn parse_setting(setting: &str) -> Result<(), &'static str> {
    let setting = setting.strip_suffix("=1").unwrap_or(setting);
    match setting.rsplit_once('.').unwrap_or(("*", setting)) {
        ("*", "disable") | ("*" | "qr" | "qrcode", "enable" | "binary") => Ok(()),
        _ => Err(
            "qrmend reads only QR codes and their kin, and has none of zbarimg's settings; \
             use --effort to try harder, and --raw or --charset for the bytes",
        ),
    }
}
