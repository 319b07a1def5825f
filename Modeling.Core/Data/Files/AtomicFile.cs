namespace Modeling;

/// <summary>Writes a file so that it appears whole or not at all.</summary>
internal static class AtomicFile
{
    /// <summary>Creates or replaces a file. If anything fails, what was there stays. The action may close its stream.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new ModelingException($"{DataSource.Quote(path)}: this is not a file's name.");
        try
        {
            var named = new FileInfo(path);
            var target = named.LinkTarget is null ? named : named.ResolveLinkTarget(returnFinalTarget: true)!;
            if (!TryWriteToDevice(named, target, write))
                Replace(target.FullName, write);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            var cause = e switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                DirectoryNotFoundException => "the file cannot be written, because its folder does not exist.",
                UnauthorizedAccessException => "there is no permission to write the file, or to write in its folder.",
                _ => $"the file cannot be written. {e.Message}",
            };
            throw new ModelingException($"{path}: {cause}", e);
        }
    }

    // Renaming would put a plain file in the place of a pipe or a device. Opening also refuses a file that is read-only.
    private static bool TryWriteToDevice(FileInfo named, FileSystemInfo target, Action<Stream> write)
    {
        var isDevice = IsDevice(named) || IsDevice(target);
        if (!isDevice && !target.Exists)
            return false;

        using var existing = new FileStream(named.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (existing.CanSeek && !isDevice)
            return false;
        if (existing.CanSeek)
            existing.Seek(0, SeekOrigin.End);
        write(existing);
        return true;

        static bool IsDevice(FileSystemInfo file) => Path.GetDirectoryName(file.FullName) is "/dev" or "/dev/fd";
    }

    private static void Replace(string target, Action<Stream> write)
    {
        var temporary = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                write(file);
            }

            // The contents must reach the disk before the name does.
            using (var file = new FileStream(temporary, FileMode.Open, FileAccess.Write))
                file.Flush(flushToDisk: true);
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
