package dev.quartiles.local.run;

import dev.quartiles.connectors.record.UsageException;
import java.net.SocketAddress;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.SecurityOptions;
import org.apache.flink.runtime.io.network.netty.OutboundChannelHandlerFactory;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelHandler;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelHandlerContext;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelOutboundHandlerAdapter;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelPromise;
import org.apache.flink.shaded.netty4.io.netty.handler.ssl.NotSslRecordException;
import org.apache.flink.shaded.netty4.io.netty.handler.ssl.SslHandler;
import org.apache.flink.shaded.netty4.io.netty.util.NetUtil;
import org.apache.flink.util.ExceptionUtils;

/**
 * Makes every TLS connection of Flink's REST client name its host (SNI) and check that the
 * certificate is for that host. Flink alone takes any trusted certificate, whoever's it is. Public
 * because Flink finds it as a service.
 */
public final class TlsCheck implements OutboundChannelHandlerFactory {
  @Override
  public int priority() {
    return 0;
  }

  @Override
  public Optional<ChannelHandler> createHandler(Configuration settings) {
    return SecurityOptions.isRestSSLEnabled(settings)
        ? Optional.of(
            new Handshake(
                settings.get(RestOptions.ADDRESS),
                settings.get(SecurityOptions.SSL_VERIFY_HOSTNAME)))
        : Optional.empty();
  }

  /** The message of the innermost cause, without its full stop. */
  static String rootOf(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null
        ? String.valueOf(failure.getMessage()).replaceFirst("\\.$", "")
        : rootOf(cause);
  }

  /** Lets a connection count as made only after its handshake, so nothing is written before. */
  private static final class Handshake extends ChannelOutboundHandlerAdapter {
    private final String host;
    private final boolean verifyHost;

    Handshake(String host, boolean verifyHost) {
      this.host = host;
      this.verifyHost = verifyHost;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the listeners pass every outcome on
    public void connect(
        ChannelHandlerContext context, SocketAddress to, SocketAddress from, ChannelPromise made) {
      SslHandler tls = context.pipeline().get(SslHandler.class);
      identifyHost(tls.engine());
      context
          .connect(to, from)
          .addListener(
              connected -> {
                if (!connected.isSuccess()) {
                  made.tryFailure(connected.cause());
                  return;
                }
                tls.handshakeFuture()
                    .addListener(
                        shaken -> {
                          if (shaken.isSuccess()) {
                            made.trySuccess();
                          } else {
                            made.tryFailure(explained(shaken.cause()));
                          }
                        });
              });
    }

    private void identifyHost(SSLEngine engine) {
      SSLParameters parameters = engine.getSSLParameters();
      // Java leaves out a name without a dot, such as a Kubernetes service's.
      if (!NetUtil.isValidIpV4Address(host) && !NetUtil.isValidIpV6Address(host)) {
        parameters.setServerNames(List.of(new SNIHostName(host.replaceFirst("\\.$", ""))));
      }
      if (verifyHost) {
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
      }
      engine.setSSLParameters(parameters);
    }

    /** A refusal leaves out its cause, since Flink would try again after any IOException. */
    private Throwable explained(Throwable failure) {
      if (ExceptionUtils.findThrowable(failure, CertificateException.class).isPresent()) {
        return new UsageException(
            "The certificate of %s is refused (%s). Give --cluster a name that it lists, and if its authority is private, -D security.ssl.rest.truststore=FILE with -D security.ssl.rest.truststore-password."
                .formatted(host, rootOf(failure)));
      } else if (failure instanceof NotSslRecordException) {
        return new UsageException(
            "%s does not speak TLS on this port. Check the address in --cluster.".formatted(host));
      } else if (failure instanceof SSLHandshakeException) {
        return new UsageException(
            "TLS with %s failed (%s). Check -D security.ssl.*: the protocol, and a key store if the cluster wants a client's certificate."
                .formatted(host, rootOf(failure)));
      }
      return failure;
    }
  }
}
