//! The numbers of TIFF 6.0.

pub const SUBFILE_TYPE: u16 = 254;
pub const WIDTH: u16 = 256;
pub const HEIGHT: u16 = 257;
pub const BITS: u16 = 258;
pub const COMPRESSION: u16 = 259;
pub const PHOTOMETRIC: u16 = 262;
pub const FILL_ORDER: u16 = 266;
pub const STRIP_OFFSETS: u16 = 273;
pub const CHANNELS: u16 = 277;
pub const STRIP_ROWS: u16 = 278;
pub const STRIP_LENGTHS: u16 = 279;
pub const PLANAR: u16 = 284;
pub const T4_OPTIONS: u16 = 292;
pub const PREDICTOR: u16 = 317;
pub const PALETTE: u16 = 320;
pub const TILE_WIDTH: u16 = 322;
pub const TILE_HEIGHT: u16 = 323;
pub const TILE_OFFSETS: u16 = 324;
pub const TILE_LENGTHS: u16 = 325;
pub const SUB_DIRECTORIES: u16 = 330;
pub const EXTRA_CHANNELS: u16 = 338;
pub const SAMPLE_FORMAT: u16 = 339;
pub const JPEG_TABLES: u16 = 347;
pub const OLD_JPEG_OFFSET: u16 = 513;
pub const OLD_JPEG_LENGTH: u16 = 514;
pub const SUBSAMPLING: u16 = 530;

// Compressions.
pub const OLD_JPEG: u32 = 6;

// Photometric interpretations.
pub const WHITE_IS_ZERO: u32 = 0;
pub const BLACK_IS_ZERO: u32 = 1;
pub const RGB: u32 = 2;
pub const INDEXED: u32 = 3;
pub const INKS: u32 = 5;
pub const YCBCR: u32 = 6;
pub const CAMERA_RAW: [u32; 2] = [32803, 34892];

// Sample formats.
pub const SIGNED: u32 = 2;
pub const FLOAT: u32 = 3;
