using MipKit.Findings;

namespace MipKit.Fields;

/// <summary>Tests a reading of the input against its values, which it is shown while they stream.</summary>
internal interface IValueReview
{
    /// <summary>Reports on the values since the last call. That is done before each file gets its name.</summary>
    void Judge(Report report);
}
