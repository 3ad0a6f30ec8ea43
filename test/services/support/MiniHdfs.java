import java.io.File;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** Runs a NameNode and a DataNode on loopback, with their data in the given folder, until standard input closes. */
public class MiniHdfs {
  public static void main(String[] args) throws Exception {
    Configuration conf = new HdfsConfiguration();
    for (String server : new String[] {"rpc", "servicerpc", "http"}) {
      conf.set("dfs.namenode." + server + "-bind-host", "127.0.0.1");
    }
    conf.set("dfs.datanode.hostname", "127.0.0.1");
    // Small pages and blocks, so that small tests cross their boundaries.
    conf.setInt("dfs.ls.limit", 50);
    conf.setLong("dfs.blocksize", 1 << 20);
    MiniDFSCluster cluster = new MiniDFSCluster.Builder(conf, new File(args[0])).numDataNodes(1).build();
    cluster.waitActive();
    System.out.println("HTTP port " + cluster.getNameNode().getHttpAddress().getPort() + " ready");
    System.in.read();
    System.exit(0);
  }
}
