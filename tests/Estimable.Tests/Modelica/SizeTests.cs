using Estimable.Files;
using static Estimable.Tests.Modelica.ModelText;

namespace Estimable.Tests.Modelica;

/// <summary>These run on small stacks, where an overflow would end the whole test run.</summary>
public class SizeTests
{
    private const int SmallStack = 256 << 10;

    [Fact]
    public void Long_runs_of_terms_signs_and_branches_need_no_stack()
    {
        Assert.Equal(20_002, OnSmallStack(() => ValueOf("a" + Repeat(" + a", 10_000))));
        Assert.Equal(2, OnSmallStack(() => ValueOf(Repeat("- ", 10_000) + "a")));
        Assert.Equal(7, OnSmallStack(() => ValueOf(Repeat("if a < 0 then 0 else ", 5_000) + "7")));
    }

    [Fact]
    public void A_long_chain_of_variables_in_reverse_order_is_sorted()
    {
        var chain = string.Concat(Enumerable.Range(0, 10_000).Select(i => $"Real v{i} = v{i + 1} + 1;\n"));

        var model = OnSmallStack(() =>
            ModelFile.Parse(Of($"Real x(start=v0); {chain} Real v10000 = 0;", "der(x) = 0;"))
        );

        Assert.Equal(10_000, model.States[0].Value);
    }

    [Fact]
    public void Five_hundred_states_keep_their_order()
    {
        var names = Enumerable.Range(0, 500).Select(i => $"x{i}").ToList();
        var rates = names.Select((name, i) => $"der({name}) = {names[(i + 1) % 500]} - {name};").Reverse();

        var model = ModelFile.Parse(Of($"Real {string.Join(", ", names)};", string.Join("\n", rates)));

        Assert.Equal(names, model.States.Select(state => state.Name));
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("abs(", ")")]
    [InlineData("if a > 0 then ", " else 0")]
    [InlineData("if a < 0 then 0 else abs(", ")")]
    public void Nesting_works_up_to_the_limit_and_is_refused_beyond(string open, string close)
    {
        string Nested(int depth) => Repeat(open, depth) + "a" + Repeat(close, depth);

        Assert.Equal(2, OnSmallStack(() => ValueOf(Nested(Limits.ExpressionDepth))));
        Assert.Contains(
            "limit of 200 levels",
            Assert.Throws<BadInputException>(() => ValueOf(Nested(Limits.ExpressionDepth + 1))).Message
        );
        Assert.Contains(
            "limit of 200 levels",
            Assert.Throws<BadInputException>(() => ValueOf(Nested(100_000))).Message
        );
    }

    [Fact]
    public void An_endless_sum_is_refused_where_it_passes_the_limit()
    {
        var error = Assert.Throws<BadInputException>(() => ValueOf(Repeat("1+", 4_000_000) + "1"));

        Assert.Contains("limit of 1,000,000", error.Reason);
        Assert.InRange(error.Column!.Value, 1_000_000, 1_000_100);
    }

    private static T OnSmallStack<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        var thread = new Thread(task.RunSynchronously, SmallStack);
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
