using FsCheck.Xunit;

namespace Modeling.Tests.Support;

/// <summary>An FsCheck property that tries the same cases on every run.</summary>
internal sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute()
    {
        Replay = "(20261221,1234567)";
        QuietOnSuccess = true;
    }
}
