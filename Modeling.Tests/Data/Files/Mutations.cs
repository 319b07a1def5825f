namespace Modeling.Tests.Data.Files;

/// <summary>Damages files at random, in the ways that lengths, counts and separators are most sensitive to.</summary>
internal static class Mutations
{
    private static readonly byte[][] Tokens =
    [
        [0], [0xFF], [0x7F], [0x80], [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF, 0xFF, 0xFF], [0xFE, 0xFF, 0xFF, 0xFF, 0x07],
        [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x01],
        .. ",|;|\t|\"|\n|\r|.| |  |#|# |\\\"|'|%|(|-|0|1e999|Total|: |\n\n".Split('|').Select(System.Text.Encoding.ASCII.GetBytes),
    ];

    public static byte[] Apply(byte[] original, Random random)
    {
        var bytes = original;
        for (var faults = random.Next(1, 4); faults > 0 && bytes.Length > 0; faults--)
        {
            var at = Place(bytes, random);
            var token = Tokens[random.Next(Tokens.Length)];
            var end = Math.Min(bytes.Length, at + random.Next(1, 20));

            // Most faults keep the length, since a binary file that has shifted is refused at once.
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], .. token, .. bytes[at..]],
                4 or 5 => Overwrite(bytes, at, [(byte)random.Next(256)]),
                6 or 7 or 8 => Overwrite(bytes, at, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                _ => Overwrite(bytes, at, token),
            };
        }

        return bytes;
    }

    // Much of a Stata file is padding, where damage does nothing.
    private static int Place(byte[] bytes, Random random)
    {
        var at = random.Next(bytes.Length);
        for (var tries = 0; tries < 10 && bytes[at] == 0 && bytes[Math.Max(0, at - 3)] == 0; tries++)
            at = random.Next(bytes.Length);
        return at;
    }

    private static byte[] Overwrite(byte[] bytes, int at, byte[] fault) =>
        [.. bytes[..at], .. fault, .. bytes[Math.Min(bytes.Length, at + fault.Length)..]];
}
