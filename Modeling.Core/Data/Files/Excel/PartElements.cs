using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;

namespace Modeling;

/// <summary>Streams a workbook's large parts, which would take many times their size if they were loaded whole.</summary>
internal static class PartElements
{
    public static IEnumerable<T> Of<T>(OpenXmlPart part)
        where T : OpenXmlElement
    {
        using var reader = OpenXmlReader.Create(part);
        while (reader.Read())
        {
            if (reader.IsStartElement && reader.ElementType == typeof(T))
                yield return (T)reader.LoadCurrentElement()!;
        }
    }
}
