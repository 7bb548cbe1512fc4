using System.Security.Cryptography;

namespace Estimable.Tests.Tracking;

public sealed class CheckpointTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly LinearCase linear = new(2);
    private readonly string path;

    public CheckpointTests()
    {
        path = folder.PathOf("tracker.bin");
        LinearCase.Tell(linear.Study.StartTracker(linear.Options), linear.Events).Save(path);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_flipped_bit_or_a_cut_anywhere_is_noticed()
    {
        var whole = File.ReadAllBytes(path);
        foreach (var place in new[] { 0, 19, 30, whole.Length / 2, whole.Length - 1 })
        {
            byte[] flipped = [.. whole[..place], (byte)(whole[place] ^ 1), .. whole[(place + 1)..]];
            Assert.All([flipped, whole[..place]], damaged =>
            {
                File.WriteAllBytes(path, damaged);
                AssertRefused("damaged", linear.Study, linear.Options);
            });
        }
    }

    // Users hold files like this one. If it stops opening, as after a new study key, add a migration: never rewrite it.
    [Fact]
    public void A_stored_checkpoint_of_format_1_still_opens()
    {
        var stored = Repository.PathOf("tests/Estimable.Tests/Tracking/format-1.checkpoint");
        var expected = linear.Study.RestoreTracker(path, linear.Options).Estimate();

        var found = linear.Study.RestoreTracker(stored, linear.Options).Estimate();

        Assert.Equal(expected.Time, found.Time);
        Assert.All(expected.Values, entry => Assert.Equal(entry.Value, found.Values[entry.Key], 1e-5));
    }

    [Fact]
    public void Another_format_is_named()
    {
        var content = File.ReadAllBytes(path)[..^SHA256.HashSizeInBytes];
        content["Estimable tracker\n".Length] = 2;
        File.WriteAllBytes(path, [.. content, .. SHA256.HashData(content)]);

        AssertRefused("has format 2", linear.Study, linear.Options);
    }

    [Fact]
    public void Other_settings_are_refused_but_another_log_is_not()
    {
        AssertRefused("another model, study or tracking options", linear.Study, linear.Options with { Gate = 3 });
        AssertRefused("another model, study or tracking options", new LinearCase(3).Study, linear.Options);

        var logged = linear.Study with { Experiments = [new() { Measurements = [new("first", 1, 1)] }], Threads = 1 };
        Assert.Equal(6.1, logged.RestoreTracker(path, linear.Options).Time);
    }

    [Fact]
    public void A_missing_file_is_named()
    {
        File.Delete(path);

        AssertRefused("cannot be read", linear.Study, linear.Options);
    }

    [Fact]
    public void Saving_again_replaces_the_file_and_leaves_no_other()
    {
        linear.Study.StartTracker(linear.Options).Save(path);

        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal(0, linear.Study.RestoreTracker(path, linear.Options).Time);
    }

    private void AssertRefused(string reason, Study study, TrackOptions options)
    {
        var error = Assert.Throws<BadInputException>(() => study.RestoreTracker(path, options));
        Assert.Equal(path, error.File);
        Assert.Contains(reason, error.Reason);
    }
}
