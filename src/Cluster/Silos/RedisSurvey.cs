using StackExchange.Redis;

namespace TwoLevelAdmm.Cluster;

/// <summary>Parties that give Redis different cluster names never meet, so nothing else could tell them of the mistake.</summary>
internal static class RedisSurvey
{
    private const string Infix = "/members/";
    private const int MostNames = 5;

    /// <summary>A sentence that names the other clusters in the same Redis; null if there is none, or Redis does not say.</summary>
    public static async Task<string?> OtherClusters(ConfigurationOptions redis, string own)
    {
        try
        {
            await using var connection = await ConnectionMultiplexer.ConnectAsync(redis);
            SortedSet<string> names = new(StringComparer.Ordinal);
            await foreach (var key in connection.GetServers()[0].KeysAsync(pattern: $"*{Infix}*"))
            {
                names.Add(key.ToString().Split(Infix)[^1]);
            }

            names.Remove(own);
            return names.Count == 0 ? null
                : $"This party is in the cluster '{own}', and Redis also lists '{string.Join("', '", names.Take(MostNames))}'. Parties meet only if they give the same --cluster.";
        }
        catch (Exception error) when (error is RedisException or RedisCommandException or TimeoutException)
        {
            return null;
        }
    }
}
