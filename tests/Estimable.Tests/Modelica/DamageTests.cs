using Estimable.Files;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Estimable.Tests.Modelica;

public class DamageTests
{
    private const string Sound = """
        model Tank "Demo"
          parameter Real k(unit="1/h", min=0, max=10*k0, nominal=1) = 2*k0 "Rate", k0 = 0.5;
          constant Real V = 2 annotation(Dialog(tab="a"));
          input Real F(start=1);
          output Real c(start=k0, fixed=true);
          Real r, h; /* two */
          Boolean high = c > 1 and not time < 2;
        initial equation
          h = sqrt(V);
        equation
          r = if high then k*c^2 elseif c <= 0 then 0 else -(-c); // rate
          der(c) = F/V*(1 - c) - max(r, 0);
          der(h) = der(c) - h;
        end Tank;
        """;

    [Property(MaxTest = 2000, Replay = "(3,5)")]
    public Property A_damaged_model_is_read_or_refused_at_a_place_in_it() =>
        Prop.ForAll(TextDamage.Of(Sound, "der", "time", "end", "else", "noEvent", "smooth", "''", "/*"), text =>
        {
            try
            {
                return ModelFile.Parse(text).Outputs.Count > 0;
            }
            catch (BadInputException refusal)
            {
                return refusal.Line >= 1
                    && refusal.Line <= text.Count(letter => letter == '\n') + 1
                    && refusal.Column >= 1;
            }
        });

    [Fact]
    public void The_undamaged_model_is_sound() => Assert.Equal(2, ModelFile.Parse(Sound).States.Count);
}
