namespace Modeling;

/// <summary>The months in English, German, French, Spanish, Italian, Portuguese and Dutch. The system's locales play no part.</summary>
internal static class MonthNames
{
    private const int ShortestAbbreviation = 3;

    private static readonly string[][] Names = Array.ConvertAll(
    [
        "january januar jänner janvier enero gennaio janeiro januari",
        "february februar février fevrier febrero febbraio fevereiro februari",
        "march märz maerz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    ], (string names) => names.Split(' '));

    /// <summary>The number of the one month whose name starts so, from 1; otherwise 0.</summary>
    public static int Find(string word)
    {
        if (word.Length < ShortestAbbreviation)
            return 0;
        bool Matches(string[] names) => Array.Exists(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
        var first = Array.FindIndex(Names, Matches);
        return first == Array.FindLastIndex(Names, Matches) ? first + 1 : 0;
    }
}
