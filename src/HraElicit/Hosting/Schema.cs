using HraElicit.Methods;
using JasperFx;
using Marten;
using Microsoft.AspNetCore.DataProtection;
using Npgsql;

namespace HraElicit.Hosting;

/// <summary>Brings the database up to this version of the program, one process at a time.</summary>
internal static class Schema
{
    private const long Lock = 0x4852_4153_4348_454D;

    public static async Task PrepareAsync(IServiceProvider services)
    {
        await using var connection = await ConnectAsync(services.GetRequiredService<NpgsqlDataSource>());
        await using var turn = await connection.BeginTransactionAsync();
        await using (var wait = new NpgsqlCommand($"select pg_advisory_xact_lock({Lock})", connection) { CommandTimeout = 0 })
        {
            await wait.ExecuteNonQueryAsync();
        }

        await services.GetRequiredService<IDocumentStore>().Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);

        // Nodes that start together would each make a first cookie key, and not know the other's.
        services.GetDataProtector("start").Protect([0]);
        await using var scope = services.CreateAsyncScope();
        foreach (var step in scope.ServiceProvider.GetServices<IStartupStep>())
        {
            await step.RunAsync(CancellationToken.None);
        }
    }

    private static async Task<NpgsqlConnection> ConnectAsync(NpgsqlDataSource database)
    {
        try
        {
            return await database.OpenConnectionAsync();
        }
        catch (Exception failure) when (failure is NpgsqlException or System.Net.Sockets.SocketException)
        {
            throw new InputException("ConnectionStrings__Postgres", $"The database cannot be reached: {failure.Message.TrimEnd('.')}. Check that it runs, and the setting.");
        }
    }
}
