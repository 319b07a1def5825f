using System.Runtime.InteropServices;
using System.Text;

namespace Modeling.Torch;

/// <summary>
/// TorchSharp's Linux binding demands a libstdc++ from GCC 13, for one marker symbol that nothing calls.
/// A private copy with that demand marked weak loads on older systems, such as Debian 12.
/// </summary>
internal static class OldLibstdcxx
{
    public const string Demand = "GLIBCXX_3.4.32";

    private const uint VersionNeedsSection = 0x6ffffffe;
    private const byte WeakFlag = 2;

    /// <summary>Loads the copy. The system then knows it by the binding's name, so TorchSharp finds it and the file can go.</summary>
    public static void Load(string binding)
    {
        try
        {
            var image = File.ReadAllBytes(binding);
            Weaken(image);

            // Only the user can write to this folder.
            var folder = Directory.CreateTempSubdirectory("modeling-torch-");
            try
            {
                var copy = Path.Combine(folder.FullName, Path.GetFileName(binding));
                File.WriteAllBytes(copy, image);
                NativeLibrary.Load(copy);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or DllNotFoundException)
        {
            throw new ModelingException(
                $"TorchSharp demands {Demand}, which this system's libstdc++ lacks, and a copy without that demand does not load from " +
                $"{Path.GetTempPath()} ({failure.Message.Trim().Split('\n')[^1]}). Install the libstdc++ of GCC 13 or later, " +
                "or set TMPDIR to a folder from which you may run programs.",
                failure);
        }
    }

    /// <summary>Sets vna_flags on the demand in a 64-bit ELF image. The comments name the format's fields.</summary>
    public static void Weaken(byte[] image)
    {
        int Word(int at) => BitConverter.ToInt32(image, at);
        int Half(int at) => BitConverter.ToUInt16(image, at);
        int Section(int number) => Word(0x28) + number * Half(0x3a); // e_shoff, e_shentsize

        var name = Encoding.ASCII.GetBytes(Demand + '\0');
        var sections = Enumerable.Range(0, Half(0x3c)).Select(Section); // e_shnum
        foreach (var section in sections.Where(at => Word(at + 4) == VersionNeedsSection)) // sh_type
        {
            var strings = Word(Section(Word(section + 0x28)) + 0x18); // sh_link, sh_offset
            var file = Word(section + 0x18); // sh_offset
            for (var files = Word(section + 0x2c); files > 0; files--, file += Word(file + 12)) // sh_info, vn_next
            {
                var need = file + Word(file + 8); // vn_aux
                for (var needs = Half(file + 2); needs > 0; needs--, need += Word(need + 12)) // vn_cnt, vna_next
                {
                    if (image.AsSpan(strings + Word(need + 8)).StartsWith(name)) // vna_name
                        image[need + 4] |= WeakFlag;
                }
            }
        }
    }
}
