using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace TwoLevelAdmm.Cluster;

/// <summary>A silo's listener and connections. Orleans leaves them open when a silo fails to start, or is stopped in haste.</summary>
internal sealed class Sockets
{
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Task> _closings = [];

    /// <summary>Puts itself between Orleans and the listeners that it makes.</summary>
    public void Watch(IServiceCollection services)
    {
        foreach (var service in services.Where(service => service.IsKeyedService && service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
        {
            services.AddKeyedSingleton<IConnectionListenerFactory>(service.ServiceKey, (provider, key) => new Factory(this, (IConnectionListenerFactory)service.KeyedImplementationFactory!(provider, key)));
        }
    }

    /// <summary>Runs a connection until it ends or the silo does.</summary>
    public async Task Run(ConnectionContext connection, ConnectionDelegate next)
    {
        var running = next(connection);
        if (await Task.WhenAny(running, _closed.Task) != running)
        {
            connection.Abort();
        }

        await running;
    }

    /// <summary>Frees the port.</summary>
    public Task Close()
    {
        lock (_closings)
        {
            _closed.TrySetResult();
            return Task.WhenAll(_closings);
        }
    }

    private void Keep(IConnectionListener listener)
    {
        lock (_closings)
        {
            _closings.Add(_closed.Task.ContinueWith(_ => listener.UnbindAsync().AsTask(), TaskScheduler.Default).Unwrap());
        }
    }

    private sealed class Factory(Sockets owner, IConnectionListenerFactory inner) : IConnectionListenerFactory
    {
        public async ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default)
        {
            var listener = await inner.BindAsync(endpoint, cancellationToken);
            owner.Keep(listener);
            return listener;
        }
    }
}
