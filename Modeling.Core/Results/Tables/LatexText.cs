using System.Text;

namespace Modeling;

/// <summary>Escapes any text so that LaTeX prints it, under any engine and font encoding and with no package.</summary>
internal static class LatexText
{
    // Each letter, then the accent that LaTeX puts on it and the bare letter. Unicode normalisation is not there in every runtime.
    private static readonly (string Command, string Accented, string Bare)[] Accents =
    [
        ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"), ("'", "áéíóúýćńśźĺŕÁÉÍÓÚÝĆŃŚŹĹŔ", "aeiouycnszlrAEIOUYCNSZLR"),
        ("^", "âêîôûŵŷÂÊÎÔÛŴŶ", "aeiouwyAEIOUWY"), ("\"", "äëïöüÿÄËÏÖÜŸ", "aeiouyAEIOUY"), ("~", "ãñõÃÑÕ", "anoANO"),
        ("c", "çşţģķļņÇŞŢĢĶĻŅ", "cstgklnCSTGKLN"), ("textcommabelow", "șțȘȚ", "stST"),
        ("v", "čďěňřšťžľČĎĚŇŘŠŤŽĽ", "cdenrstzlCDENRSTZL"), ("r", "åůÅŮ", "auAU"),
        ("H", "őűŐŰ", "ouOU"), ("u", "ăğĂĞ", "agAG"), ("=", "āēīōūĀĒĪŌŪ", "aeiouAEIOU"), (".", "żėŻĖİ", "zeZEI"),
    ];

    private static readonly Dictionary<int, string> Commands = new(
    [
        .. Pairs("#$%&_{}", @"\# \$ \% \& \_ \{ \}", "", ""),
        .. Pairs(@"\^~<>|`", "backslash asciicircum asciitilde less greater bar asciigrave", @"\text", "{}"),
        .. Pairs("€£¥°–—‘’“”", "euro sterling yen degree endash emdash quoteleft quoteright quotedblleft quotedblright", @"\text", "{}"),
        .. Pairs("ßæÆœŒøØłŁı", "ss ae AE oe OE o O l L i", @"\", "{}"),
        .. Pairs("αβγδεζηθικλμµν", "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu", @"$\", "$"),
        .. Pairs("ξπρςστυφχψω", "xi pi rho varsigma sigma tau upsilon phi chi psi omega", @"$\", "$"),
        .. Pairs("ΓΔΘΛΞΠΣΥΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega", @"$\", "$"),
        .. Pairs("×±≤≥≠∞·", "times pm leq geq neq infty cdot", @"$\", "$"),
        .. Pairs("−²³₀₁₂₃", "- ^2 ^3 _0 _1 _2 _3", "$", "$"),
        .. Pairs("\"\u00A0", @"\texttt{\char34} ~", "", ""),
        .. Accents.SelectMany(accent => accent.Accented.Zip(accent.Bare, (letter, bare) =>
            KeyValuePair.Create((int)letter, $@"\{accent.Command}{{{(bare == 'i' ? @"\i" : bare)}}}"))),
    ]);

    public static string Of(string text)
    {
        var (latex, previous) = (new StringBuilder(), default(Rune));
        foreach (var rune in PlainText.Of(text).Trim().EnumerateRunes())
        {
            // Doubled, these would join into a dash or a quotation mark. At the start of a row, those would belong to the row before.
            if ((rune == previous && rune.Value is '-' or '\'' or ',') || (latex.Length == 0 && rune.Value is '[' or '*'))
                latex.Append("{}");

            // pdfTeX stops at a character that it does not know, so there it gets the character's number.
            latex.Append(Commands.TryGetValue(rune.Value, out var command) ? command
                : rune.IsAscii ? rune.ToString()
                : $@"{{\ifdefined\Umathchar {rune}\else(U+{rune.Value:X4})\fi}}");
            previous = rune;
        }
        return latex.ToString();
    }

    private static IEnumerable<KeyValuePair<int, string>> Pairs(string characters, string names, string before, string after) =>
        characters.Zip(names.Split(' '), (character, name) => KeyValuePair.Create((int)character, before + name + after));
}
