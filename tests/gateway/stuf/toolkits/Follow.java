import javax.xml.ws.soap.AddressingFeature;

/** Places an afnemerindicatie with the classes that wsimport made, and prints the berichtcode of the answer. */
public class Follow {
    public static void main(String[] arguments) throws Exception {
        var zender = new stuf.Systeem();
        zender.setOrganisatie("Voorbeeldstad");
        zender.setApplicatie("Klantbeeld");
        var ontvanger = new stuf.Systeem();
        ontvanger.setApplicatie("BRP");
        var stuurgegevens = new stuf.StuurgegevensLk01();
        stuurgegevens.setBerichtcode("Lk01");
        stuurgegevens.setZender(zender);
        stuurgegevens.setOntvanger(ontvanger);
        stuurgegevens.setReferentienummer("java-1");
        stuurgegevens.setTijdstipBericht("20170721120000");
        stuurgegevens.setEntiteittype("NPS");
        var parameters = new stuf.ParametersLk01();
        parameters.setMutatiesoort("T");
        parameters.setIndicatorOvername("I");
        var bsn = new stuf.InpBsn();
        bsn.setValue("999990007");
        var person = new stuf.NPSKennisgeving();
        person.setEntiteittype("NPS");
        person.setVerwerkingssoort("T");
        person.setInpBsn(new stuf.ObjectFactory().createNPSKennisgevingInpBsn(bsn));
        var message = new stuf.NpsLk01();
        message.setStuurgegevens(stuurgegevens);
        message.setParameters(parameters);
        message.getObject().add(person);

        var service = new stuf.OntvangAsynchroon_Service().getOntvangAsynchroon(new AddressingFeature());
        System.out.println(service.npsLk01(message).getStuurgegevens().getBerichtcode());
    }
}
