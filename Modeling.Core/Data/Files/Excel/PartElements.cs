using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;

namespace Modeling;

/// <summary>Streams a workbook's large parts, which would take many times their size if they were loaded whole.</summary>
internal static class PartElements
{
    public static IEnumerable<T> Of<T>(OpenXmlPart part)
        where T : OpenXmlElement => Of(part, typeof(T)).Cast<T>();

    public static IEnumerable<OpenXmlElement> Of(OpenXmlPart part, params Type[] types)
    {
        using var reader = OpenXmlReader.Create(part);
        while (reader.Read())
        {
            if (reader.IsStartElement && types.Contains(reader.ElementType))
                yield return reader.LoadCurrentElement()!;
        }
    }
}
