import static java.time.format.DateTimeFormatter.ISO_DATE_TIME;

import java.math.BigInteger;
import java.time.OffsetDateTime;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.ws.soap.AddressingFeature;
import javax.xml.ws.soap.MTOMFeature;

/** Asks for one person with the classes that wsimport made, over both protocols, and prints her name from each. */
public class Client {
    public static void main(String[] arguments) throws Exception {
        System.out.println(overBrp0200());
        System.out.println(overStuf());
    }

    static String overBrp0200() throws Exception {
        var stuurgegevens = new brp.StuurgegevensVerzoek();
        stuurgegevens.setCommunicatieID("s");
        stuurgegevens.setZendendePartij("999901");
        stuurgegevens.setZendendeSysteem("Java");
        stuurgegevens.setReferentienummer(java.util.UUID.randomUUID().toString());
        var now = DatatypeFactory.newInstance().newXMLGregorianCalendar(OffsetDateTime.now().format(ISO_DATE_TIME));
        stuurgegevens.setTijdstipVerzending(now);
        var parameters = new brp.ParametersDetails();
        parameters.setCommunicatieID("p");
        parameters.setRolNaam(brp.Rol.AFNEMER);
        parameters.setLeveringsautorisatieIdentificatie(BigInteger.ONE);
        parameters.setDienstIdentificatie(BigInteger.ONE);
        var criteria = new brp.CriteriaDetails();
        criteria.setCommunicatieID("i");
        criteria.setBurgerservicenummer("999990007");
        var request = new brp.GeefDetailsPersoonVerzoek();
        request.setStuurgegevens(stuurgegevens);
        request.setParameters(parameters);
        request.setIdentificatiecriteria(criteria);

        var service = new brp.LeveringBevragingService().getLvgBevraging(new MTOMFeature(), new AddressingFeature());
        var persoon = service.geefDetailsPersoon(request).getPersonen().getPersoon();
        return persoon.getSamengesteldeNaam().get(0).getGeslachtsnaamstam();
    }

    static String overStuf() throws Exception {
        var zender = new stuf.Systeem();
        zender.setOrganisatie("Voorbeeldstad");
        zender.setApplicatie("Zaaksysteem");
        var stuurgegevens = new stuf.Stuurgegevens();
        stuurgegevens.setBerichtcode("Lv01");
        stuurgegevens.setZender(zender);
        stuurgegevens.setEntiteittype("NPS");
        var parameters = new stuf.ParametersVraag();
        parameters.setSortering(0);
        var bsn = new stuf.InpBsn();
        bsn.setValue("999990007");
        var gelijk = new stuf.NPSVraag();
        gelijk.setEntiteittype("NPS");
        gelijk.setInpBsn(new stuf.ObjectFactory().createNPSVraagInpBsn(bsn));
        var question = new stuf.NpsLv01();
        question.setStuurgegevens(stuurgegevens);
        question.setParameters(parameters);
        question.setGelijk(gelijk);

        var service = new stuf.BeantwoordVraag_Service().getBeantwoordVraag();
        var persoon = service.npsLv01(question).getAntwoord().getObject().get(0);
        return persoon.getGeslachtsnaam().getValue().getValue();
    }
}
