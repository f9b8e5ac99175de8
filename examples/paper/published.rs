//! The figures of Havas, Holt and Rees, in the notation of `runs::outcome`.

/// Section 6.4: each pivot rule, its outcome on A1, and its largest entry on R1.
pub const RULES: [(&str, &str, u32); 21] = [
    ("min", "8 overflow, 37 to 50 left", 152_468),
    ("row0", "8 overflow, 22 to 41 left", 17_325),
    ("col0", "8 overflow, 33 to 41 left", 141_483),
    ("product0", "8 finish, 44150 to 200415310", 8501),
    ("markowitz0", "8 finish, 44150 to 200415310", 8501),
    ("sum0", "8 finish, 3025 to 15586225", 8501),
    ("row1", "8 overflow, 24 to 40 left", 78_928),
    ("col1", "8 overflow, 31 to 46 left", 141_483),
    ("product1", "8 finish, 8120 to 264332655", 57_351),
    ("markowitz1", "8 finish, 179645 to 264332655", 8501),
    ("sum1", "8 finish, 78230 to 21927855", 32_280),
    ("row2", "8 overflow, 15 to 42 left", 46_981),
    ("col2", "8 overflow, 33 to 44 left", 22_459),
    ("product2", "8 finish, 182510 to 67404590", 53_613),
    ("markowitz2", "8 finish, 1895 to 591771240", 53_613),
    ("sum2", "8 finish, 3675 to 412676575", 228_030),
    ("rowinf", "8 overflow, 29 to 43 left", 32_210),
    ("colinf", "8 overflow, 34 to 55 left", 800_722),
    ("productinf", "2 finish, 1925345 to 189210230; 6 overflow, 11 to 32 left", 41_095),
    ("markowitzinf", "8 overflow, 13 to 31 left", 34_019),
    ("suminf", "2 finish, 214817492 to 617334795; 6 overflow, 20 to 26 left", 66_873),
];

/// Section 6.4: the largest entry on R1 without best remainders.
pub const BASELINES: [(&str, &str); 4] = [
    ("integer:pivot=max,remainder=first,max-bits=20000", "1626 digits after 12 pivots"),
    ("integer:pivot=first,remainder=first,max-bits=20000", "265 digits"),
    ("integer:pivot=min,remainder=first,max-bits=20000", "110 digits"),
    ("kannan-bachem", "51665919764"),
];

/// Section 6.5, for 2 to 9 generators: the shape and nonzeros after the Tietze phase, and the outcome.
pub const SPARSITY: [(&str, u32, &str); 8] = [
    ("300 x 153", 2350, "8 overflow, 40 to 52 left"),
    ("446 x 295", 2465, "8 overflow, 37 to 51 left"),
    ("553 x 402", 2340, "8 overflow, 30 to 47 left"),
    ("601 x 450", 2309, "8 overflow, 32 to 45 left"),
    ("653 x 503", 2170, "8 overflow, 19 to 30 left"),
    ("693 x 543", 2191, "4 finish, 11177145 to 81407370; 4 overflow, 19 to 25 left"),
    ("711 x 561", 2189, "8 finish, 135872 to 13915625"),
    ("748 x 598", 2244, "6 finish, 1415421 to 67676608; 2 overflow, 18 left"),
];
