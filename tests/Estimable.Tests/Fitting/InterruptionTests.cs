using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

public sealed class InterruptionTests
{
    private static readonly FitOptions Ten = new() { Starts = 10, Profile = true };

    [Fact]
    public void Progress_counts_every_start_and_profile_with_the_time_left()
    {
        var heard = new List<WorkProgress>();

        DecayStudy().Fit(Ten, new Listener(heard.Add));

        Assert.Equal(Enumerable.Range(0, 11), heard.Where(step => step.Stage == "starts").Select(step => step.Done));
        Assert.Equal(new WorkProgress("profiles", 4, 4, TimeSpan.Zero), heard[^1]);
        Assert.NotNull(heard[1].Remaining);
    }

    [Fact]
    public void Cancelling_returns_the_best_so_far()
    {
        var fit = CancelledAfter(3, Ten);

        Assert.Equal((true, false, 3), (fit.Cancelled, fit.Converged, fit.Starts.Count));
        Near(DecayStudy().Fit(Ten).Estimates["k"], fit.Estimates["k"], 1e-4);
        Assert.Empty(fit.Profiles);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cancelling_at_once_returns_the_studys_own_values(bool auto)
    {
        var fit = DecayStudy().Fit(Ten with { Auto = auto }, null, new CancellationToken(canceled: true));

        Assert.True(fit.Cancelled);
        Assert.All(fit.Estimates, estimate =>
            Assert.Equal(Decay.Parameters.Single(p => p.Name == estimate.Key).Value, estimate.Value)
        );
    }

    [Fact]
    public void A_second_run_takes_the_finished_starts_and_gives_the_result_of_one_run()
    {
        using var folder = new ScratchFolder();
        var saving = Ten with { Checkpoints = folder.Root };
        CancelledAfter(4, saving);
        var saved = Directory.GetFiles(folder.Root, "*.json", SearchOption.AllDirectories);
        File.WriteAllText(saved[0], File.ReadAllText(saved[0])[..40]);
        var heard = new List<WorkProgress>();

        var resumed = DecayStudy().Fit(saving, new Listener(heard.Add));

        Assert.Equal((4, 3), (saved.Length, heard[0].Done));
        Assert.Equal(Fingerprint.Of(DecayStudy().Fit(Ten)), Fingerprint.Of(resumed));
    }

    [Fact]
    public void The_starts_of_other_data_are_not_taken()
    {
        using var folder = new ScratchFolder();
        var saving = Ten with { Checkpoints = folder.Root };
        DecayStudy(seed: 1).Fit(saving);

        Assert.Equal(DecayStudy(seed: 2).Fit(Ten).Estimates, DecayStudy(seed: 2).Fit(saving).Estimates);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Divided_work_gives_the_result_of_one_run(bool auto)
    {
        var options = Ten with { Auto = auto, Starts = 14 };
        DividedWork<FitResult> Divided(int seed = 0) => DecayStudy(seed).DivideFit(options, null, default);
        string[] texts = [.. Divided().Run([.. Enumerable.Range(0, 5)]), .. Divided().Run([.. Enumerable.Range(5, 9)])];

        Assert.Equal(Fingerprint.Of(DecayStudy().Fit(options)), Fingerprint.Of(Divided().Finish(texts)));
        Assert.Throws<BadInputException>(() => Divided(seed: 1).Finish(texts));
    }

    private static FitResult CancelledAfter(int starts, FitOptions options)
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(step =>
        {
            if (step.Done == starts)
            {
                source.Cancel();
            }
        });
        return DecayStudy().Fit(options, listener, source.Token);
    }
}
