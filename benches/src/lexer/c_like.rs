//! A language like C: 64 keywords, Unicode names, comments, and many short tokens.

use crate::random::Random;

lexers! {
    Abstract = "abstract", Alignas = "alignas", As = "as", Asm = "asm", Async = "async",
    Auto = "auto", Await = "await", Bool = "bool", Break = "break", Case = "case", Catch = "catch",
    Char = "char", Class = "class", Const = "const", Continue = "continue", Default = "default",
    Delete = "delete", Do = "do", Double = "double", Else = "else", Enum = "enum",
    Explicit = "explicit", Export = "export", Extern = "extern", False = "false", Final = "final",
    Float = "float", For = "for", Friend = "friend", Goto = "goto", If = "if", Import = "import",
    Inline = "inline", Int = "int", Let = "let", Long = "long", Namespace = "namespace",
    New = "new", Null = "null", Operator = "operator", Private = "private", Protected = "protected",
    Public = "public", Register = "register", Return = "return", Short = "short", Signed = "signed",
    Sizeof = "sizeof", Static = "static", Struct = "struct", Switch = "switch",
    Template = "template", This = "this", Throw = "throw", True = "true", Try = "try",
    Typedef = "typedef", Union = "union", Unsigned = "unsigned", Using = "using",
    Virtual = "virtual", Void = "void", Volatile = "volatile", While = "while",
    Name = r"[\p{XID_Start}_]\p{XID_Continue}*",
    Integer = "(?:[0-9]+|0[xX][0-9a-fA-F]+)[uUlL]*",
    Real = r"[0-9]+\.[0-9]+(?:[eE][+-]?[0-9]+)?[fF]?",
    Text = r#""(?:[^"\\\n]|\\[^\n])*""#,
    Character = r"'(?:[^'\\\n]|\\[^\n][0-9a-fA-F]*)'",
    OpenParen = r"\(", CloseParen = r"\)", OpenBrace = r"\{", CloseBrace = r"\}", OpenBracket = r"\[",
    CloseBracket = r"\]", Semicolon = ";", Comma = ",", Dot = r"\.", Arrow = "->", Colon = ":", Scope = "::",
    Question = r"\?", Hash = "#", Assign = "=", Update = r"(?:[-+*/%&|^]|<<|>>)=", Compare = "[=!<>]=|[<>]",
    Step = r"\+\+|--", Logic = r"&&|\|\||!", Arithmetic = "[-+*/%]", Bits = r"[&|^~]|<<|>>",
    _ = r"[ \t\r\n]+";
    _ = r"//[^\n]*\n";
    _ = r"/\*(?:[^*]|\*+[^*/])*\*+/";
}

const NAMES: &[&str] = &[
    "i",
    "n",
    "x",
    "p",
    "len",
    "count",
    "index",
    "result",
    "buffer",
    "node",
    "next",
    "value",
    "size",
    "state",
    "context",
    "first_free",
    "table_bytes",
    "MAX_DEPTH",
    "readLine",
    "TokenKind",
    "integer",
    "format",
    "double_it",
    "classes",
    "write_all",
    "offset",
    "item",
    "key",
    "left",
    "right",
    "größe",
    "π",
];
const TYPES: &[&str] = &[
    "int",
    "char",
    "bool",
    "unsigned long",
    "double",
    "const char *",
    "struct Node *",
    "auto",
    "Span",
];

pub fn text() -> String {
    let (mut text, random) = (String::new(), &mut Random::new());
    while text.len() < 2 << 20 {
        if random.below(2) == 0 {
            text += &format!("/* {}\n * {} */\n", prose(random), prose(random));
        }
        let [linkage, output, name, input, argument] =
            [&["", "static ", "extern ", "static inline "], TYPES, NAMES, TYPES, NAMES]
                .map(|choices| random.pick(choices));
        text += &format!("{linkage}{output} {name}({input} {argument}) {}\n\n", block(0, random));
    }
    text
}

fn prose(random: &mut Random) -> String {
    random.word("abcdeefghiilmnooprsstu     ,", 10..=70)
}

fn block(depth: usize, random: &mut Random) -> String {
    let indent = "    ".repeat(depth);
    let lines: String = (0..1 + random.below(6))
        .map(|_| format!("{indent}    {}\n", statement(depth + 1, random)))
        .collect();
    format!("{{\n{lines}{indent}}}")
}

fn statement(depth: usize, random: &mut Random) -> String {
    let (name, value) = (random.pick(NAMES), expression(0, random));
    match random.below(if depth < 3 { 12 } else { 8 }) {
        0 | 1 => format!("{} {name} = {value};", random.pick(TYPES)),
        2 | 3 => format!("{name} {} {value};", random.pick(&["=", "=", "+=", "|="])),
        4 => format!("{name}({value}, {});", expression(1, random)),
        5 => format!("return {value};"),
        6 => random.pick(&["break;", "continue;", "goto done;"]).to_owned(),
        7 => format!("// {}", prose(random)),
        8 => format!("if ({value}) {} else {}", block(depth, random), block(depth, random)),
        9 => format!("for (int i = 0; i < {name}; i++) {}", block(depth, random)),
        _ => format!("{} ({value}) {}", random.pick(&["if", "if", "while"]), block(depth, random)),
    }
}

fn expression(depth: usize, random: &mut Random) -> String {
    let name = random.pick(NAMES);
    match random.below(if depth < 2 { 14 } else { 8 }) {
        0..=2 => name.to_owned(),
        3 => random.below(1000).to_string(),
        4 => random.pick(&["0", "1", "0xFF", "2.5e3", "'\\n'", "true", "null", "this"]).to_owned(),
        5 => format!("\"{}\"", random.word("abcdefg %", 2..=30)),
        6 | 7 => format!("{name}{}{}", random.pick(&[".", "->"]), random.pick(NAMES)),
        8 => format!("{name}[{}]", expression(depth + 1, random)),
        9 => format!("{name}({})", expression(depth + 1, random)),
        _ => {
            let operator =
                random.pick(&["+", "-", "*", "/", "==", "!=", "<", ">=", "&&", "||", "<<"]);
            format!(
                "{} {operator} {}",
                expression(depth + 1, random),
                expression(depth + 1, random)
            )
        }
    }
}
